-- catalog_v1.db merged into Postgres by eaqcc 0.1.0, and dumped. Never regenerate either.
CREATE TABLE public.codes (
    id text NOT NULL COLLATE pg_catalog."C",
    shape_id text NOT NULL COLLATE pg_catalog."C",
    code text NOT NULL,
    pauli text NOT NULL,
    omega text NOT NULL,
    free_distance integer,
    free_distance_low integer,
    free_distance_high integer,
    multiplicity numeric,
    distance integer,
    distance_low integer NOT NULL,
    distance_high integer,
    witness text,
    paper_outcome text NOT NULL,
    paper_max_frame numeric NOT NULL,
    paper_expansion bigint,
    paper_frame bigint,
    paper_ebits bigint,
    paper_ancillas bigint,
    paper_information bigint,
    least_expansion numeric NOT NULL,
    least_frame numeric NOT NULL,
    least_ebits numeric NOT NULL,
    least_ancillas numeric NOT NULL,
    least_information numeric NOT NULL
);
CREATE TABLE public.eaqcc_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.run_codes (
    run_id text NOT NULL COLLATE pg_catalog."C",
    code_id text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE public.runs (
    id text NOT NULL COLLATE pg_catalog."C",
    label text NOT NULL,
    config text NOT NULL,
    version text NOT NULL,
    shard_layout integer NOT NULL,
    shard_count bigint NOT NULL,
    shards_done bigint NOT NULL,
    codes bigint NOT NULL
);
CREATE TABLE public.shapes (
    id text NOT NULL COLLATE pg_catalog."C",
    n integer NOT NULL,
    k integer,
    degree integer NOT NULL,
    rate text NOT NULL,
    entanglement text NOT NULL
);
CREATE TABLE public.shard_blocks (
    run_id text NOT NULL COLLATE pg_catalog."C",
    block bigint NOT NULL,
    done text NOT NULL
);
INSERT INTO public.codes VALUES ('196547330ca991b28cc6', '3 2 1 2/3 1/3', '1ww|111', 'XZZ|XXX; ZYY|ZZZ', '[["0", "D^-1+D"], ["D^-1+D", "0"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'IXX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2);
INSERT INTO public.codes VALUES ('238cec777461e233a796', '3 2 1 2/3 1/3', 'w11|100', 'ZXX|XII; YZZ|ZII', '[["D^-1+D", "D"], ["D^-1", "D^-1+D"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'IXX', 'converged', 64, 2, 6, 2, 0, 4, 1, 3, 1, 0, 2);
INSERT INTO public.codes VALUES ('3a13ab1170f6be73ea0f', '3 2 1 2/3 1/3', '111|101', 'XXX|XIX; ZZZ|ZIZ', '[["0", "1"], ["1", "0"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'XIX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2);
INSERT INTO public.codes VALUES ('625f1bd08e498816309a', '3 2 1 2/3 1/3', 'w1W|101', 'ZXY|XIX; YZX|ZIZ', '[["0", "D^-1+1+D"], ["D^-1+1+D", "0"]]', 3, NULL, NULL, 12, 3, 3, NULL, 'XXX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2);
INSERT INTO public.codes VALUES ('79eeeb1268f548d51012', '3 2 1 2/3 1/3', 'wwW|111', 'ZZY|XXX; YYX|ZZZ', '[["D^-1+D", "D^-1"], ["D", "D^-1+D"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'XXI', 'converged', 64, 2, 6, 2, 0, 4, 1, 3, 1, 0, 2);
INSERT INTO public.codes VALUES ('7e58f219666102ab2641', '3 2 1 2/3 1/3', 'w1w|101', 'ZXZ|XIX; YZY|ZIZ', '[["0", "1"], ["1", "0"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'XIX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2);
INSERT INTO public.codes VALUES ('ca5251af7a30acfc5dc2', '3 2 1 2/3 1/3', '11w|101', 'XXZ|XIX; ZZY|ZIZ', '[["D^-1+D", "D^-1+1"], ["1+D", "D^-1+D"]]', 3, NULL, NULL, 12, 3, 3, NULL, 'XZX', 'converged', 64, 3, 9, 3, 0, 6, 3, 9, 3, 0, 6);
INSERT INTO public.codes VALUES ('cb4c6fdae4cfa80f0f1b', '3 2 1 1/3 0', '1wW|111', 'XZY|XXX; ZYX|ZZZ', '[["0", "0"], ["0", "0"]]', 3, NULL, NULL, 3, 3, 3, NULL, 'XYZ', 'converged', 64, 1, 3, 0, 2, 1, 1, 3, 0, 2, 1);
INSERT INTO public.codes VALUES ('f6e0a1e2ac41945a9aa7', '3 2 0 2/3 1/3', '111', 'XXX; ZZZ', '[["0", "1"], ["1", "0"]]', 2, NULL, NULL, 9, 2, 2, NULL, 'IXX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2);
INSERT INTO public.codes VALUES ('f7f1f5e05e5cbb22f4e6', '3 2 1 2/3 1/3', '11w|111', 'XXZ|XXX; ZZY|ZZZ', '[["D^-1+D", "D"], ["D^-1", "D^-1+D"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'XXI', 'converged', 64, 2, 6, 2, 0, 4, 1, 3, 1, 0, 2);
INSERT INTO public.codes VALUES ('f8f3c4d667a28ad495bb', '3 2 1 2/3 1/3', '111|100', 'XXX|XII; ZZZ|ZII', '[["0", "D^-1+D"], ["D^-1+D", "0"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'IXX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2);
INSERT INTO public.codes VALUES ('0bf6622a6a6c654be0c1', '3 2 2 1/3 0', '111|11w|101', 'XXX|XXZ|XIX; ZZZ|ZZY|ZIZ', '[["0", "0"], ["0", "0"]]', 4, NULL, NULL, 12, 4, 4, NULL, 'XIX|ZZI', 'converged', 64, 1, 3, 0, 2, 1, 1, 3, 0, 2, 1);
INSERT INTO public.codes VALUES ('3efa77032f099d910a9f', '3 2 2 2/3 1/3', 'w1w|1ww|111', 'ZXZ|XZZ|XXX; YZY|ZYY|ZZZ', '[["0", "D^-2+D^-1+1+D+D^2"], ["D^-2+D^-1+1+D+D^2", "0"]]', 4, NULL, NULL, 3, 4, 4, NULL, 'IXX|XIX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2);
INSERT INTO public.codes VALUES ('63a9fa1c47b276dc92ac', '3 2 6 2/3 1/3', 'WwW|10W|W1w|w0W|1W1|0wW|111', 'YZY|XIY|YXZ|ZIY|XYX|IZY|XXX; XYX|ZIX|XZY|YIX|ZXZ|IYX|ZZZ', '[["D^-6+D^-5+D^-4+D^-2+D^-1+D+D^2+D^4+D^5+D^6", "D^-1+D^2+D^4+D^5+D^6"], ["D^-6+D^-5+D^-4+D^-2+D", "D^-6+D^-5+D^-4+D^-2+D^-1+D+D^2+D^4+D^5+D^6"]]', 9, NULL, NULL, 48, 9, 9, NULL, 'XIX|ZXX|IIX|IIZ|XIX', 'cap', 64, NULL, NULL, NULL, NULL, NULL, 1, 3, 1, 0, 2);
INSERT INTO public.codes VALUES ('48168fa99cb7e014e77d', '3 2 15 2/3 1/3', 'made up', 'XXX|XZY', '[["D^-1+D", "1"], ["1", "0"]]', 3, NULL, NULL, 3, NULL, 3, 9, NULL, 'cap', 64, NULL, NULL, NULL, NULL, NULL, 239299329230617529590083, 717897987691852588770249, 239299329230617529590083, 0, 239299329230617529590083);
INSERT INTO public.codes VALUES ('1d3780f25eb5203d9e3c', '2 - 2 1/2 1/2', 'YY|ZY; XZ|IX', 'YY|ZY; XZ|IX', '[["D^-1+D", "D^-1+1"], ["1+D", "D^-1+D"]]', 3, NULL, NULL, 1, 3, 3, NULL, 'ZI|YY', 'converged', 64, 3, 6, 3, 0, 3, 3, 6, 3, 0, 3);
INSERT INTO public.codes VALUES ('20e39b1dd90fc0313a19', '2 - 2 1/2 1/2', 'IX|ZI; XI|IX', 'IX|ZI; XI|IX', '[["0", "D"], ["D^-1", "0"]]', 1, NULL, NULL, 1, 1, 1, NULL, 'IX', 'converged', 64, 1, 2, 1, 0, 1, 1, 2, 1, 0, 1);
INSERT INTO public.codes VALUES ('2e23092f01046f7857b3', '2 - 1 1/4 1/4', 'II|ZZ; IZ|XX', 'II|ZZ; IZ|XX', '[["0", "0"], ["0", "D^-1+D"]]', 2, NULL, NULL, 1, 3, 3, NULL, 'XX|IZ', 'converged', 64, 2, 4, 1, 2, 1, 2, 4, 1, 2, 1);
INSERT INTO public.codes VALUES ('3eeab633a7122458952c', '2 - 2 1/2 1/2', 'ZX|XI; IZ|IX', 'ZX|XI; IZ|IX', '[["D^-1+D", "1"], ["1", "D^-1+D"]]', 2, NULL, NULL, 1, 2, 2, NULL, 'XI|ZI', 'converged', 64, 2, 4, 2, 0, 2, 1, 2, 1, 0, 1);
INSERT INTO public.codes VALUES ('60387f281a5072d8a817', '2 - 1 1/2 1/2', 'ZZ; IX|XX', 'ZZ; IX|XX', '[["0", "1"], ["1", "0"]]', 2, NULL, NULL, 1, 2, 2, NULL, 'XX', 'converged', 64, 1, 2, 1, 0, 1, 1, 2, 1, 0, 1);
INSERT INTO public.codes VALUES ('9fe3a1b7bee7469f3883', '2 - 1 1/4 1/4', 'XZ|IX; IZ|XX', 'XZ|IX; IZ|XX', '[["D^-1+D", "D^-1+D"], ["D^-1+D", "D^-1+D"]]', 1, NULL, NULL, 1, 2, 2, NULL, 'IX|IZ', 'converged', 64, 2, 4, 1, 2, 1, 2, 4, 1, 2, 1);
INSERT INTO public.codes VALUES ('c1862d53d208ef55aabd', '2 - 2 1/2 1/2', 'XY|IX; XZ|XX', 'XY|IX; XZ|XX', '[["D^-1+D", "D^-1+1+D"], ["D^-1+1+D", "D^-1+D"]]', 1, NULL, NULL, 1, 1, 1, NULL, 'XI', 'converged', 64, 2, 4, 2, 0, 2, 1, 2, 1, 0, 1);
INSERT INTO public.codes VALUES ('f7c264b4ed2c12d8165c', '2 - 1 1/2 1/2', 'IZ|IZ; XI|IX', 'IZ|IZ; XI|IX', '[["0", "D^-1+1"], ["1+D", "0"]]', 1, NULL, NULL, 1, 1, 1, NULL, 'XI', 'converged', 64, 1, 2, 1, 0, 1, 1, 2, 1, 0, 1);
INSERT INTO public.eaqcc_version VALUES ('1');
INSERT INTO public.run_codes VALUES ('3afabe195c7f8efd', '196547330ca991b28cc6');
INSERT INTO public.run_codes VALUES ('3afabe195c7f8efd', '238cec777461e233a796');
INSERT INTO public.run_codes VALUES ('3afabe195c7f8efd', '3a13ab1170f6be73ea0f');
INSERT INTO public.run_codes VALUES ('3afabe195c7f8efd', '625f1bd08e498816309a');
INSERT INTO public.run_codes VALUES ('3afabe195c7f8efd', '79eeeb1268f548d51012');
INSERT INTO public.run_codes VALUES ('3afabe195c7f8efd', '7e58f219666102ab2641');
INSERT INTO public.run_codes VALUES ('3afabe195c7f8efd', 'ca5251af7a30acfc5dc2');
INSERT INTO public.run_codes VALUES ('3afabe195c7f8efd', 'cb4c6fdae4cfa80f0f1b');
INSERT INTO public.run_codes VALUES ('3afabe195c7f8efd', 'f6e0a1e2ac41945a9aa7');
INSERT INTO public.run_codes VALUES ('3afabe195c7f8efd', 'f7f1f5e05e5cbb22f4e6');
INSERT INTO public.run_codes VALUES ('3afabe195c7f8efd', 'f8f3c4d667a28ad495bb');
INSERT INTO public.run_codes VALUES ('2c15d17b86f52147', '0bf6622a6a6c654be0c1');
INSERT INTO public.run_codes VALUES ('2c15d17b86f52147', '3efa77032f099d910a9f');
INSERT INTO public.run_codes VALUES ('b8a613249786c5c5', '3efa77032f099d910a9f');
INSERT INTO public.run_codes VALUES ('2165d2b644c8d033', '63a9fa1c47b276dc92ac');
INSERT INTO public.run_codes VALUES ('bda85b36fcba0441', '48168fa99cb7e014e77d');
INSERT INTO public.run_codes VALUES ('f74b0d83d677ddda', '1d3780f25eb5203d9e3c');
INSERT INTO public.run_codes VALUES ('f74b0d83d677ddda', '20e39b1dd90fc0313a19');
INSERT INTO public.run_codes VALUES ('f74b0d83d677ddda', '2e23092f01046f7857b3');
INSERT INTO public.run_codes VALUES ('f74b0d83d677ddda', '3eeab633a7122458952c');
INSERT INTO public.run_codes VALUES ('f74b0d83d677ddda', '60387f281a5072d8a817');
INSERT INTO public.run_codes VALUES ('f74b0d83d677ddda', '9fe3a1b7bee7469f3883');
INSERT INTO public.run_codes VALUES ('f74b0d83d677ddda', 'c1862d53d208ef55aabd');
INSERT INTO public.run_codes VALUES ('f74b0d83d677ddda', 'f7c264b4ed2c12d8165c');
INSERT INTO public.runs VALUES ('3afabe195c7f8efd', 'n=3 k=2 degree≤1 census', '{"alphabet": "gf4", "degree": 1, "fit_only": false, "k": 2, "keep": "all", "max_frame": 64, "n": 3}', '0.1.0', 1, 1, 1, 11);
INSERT INTO public.runs VALUES ('2c15d17b86f52147', 'n=3 k=2 degree≤2', '{"alphabet": "gf4", "degree": 2, "fit_only": false, "k": 2, "keep": "best", "max_frame": 64, "n": 3, "top": 1}', '0.1.0', 1, 1, 1, 2);
INSERT INTO public.runs VALUES ('b8a613249786c5c5', 'n=3 k=2 degree≤2 ebits=1 frame≤3', '{"alphabet": "gf4", "degree": 2, "ebits": 1, "fit_only": true, "k": 2, "keep": "best", "max_frame": 3, "n": 3, "top": 1}', '0.1.0', 1, 1, 1, 1);
INSERT INTO public.runs VALUES ('2165d2b644c8d033', 'n=3 k=2 degree≤6 ebits=1', '{"alphabet": "gf4", "degree": 6, "ebits": 1, "fit_only": false, "k": 2, "keep": "best", "max_frame": 64, "n": 3, "top": 1}', '0.1.0', 1, 25, 1, 1);
INSERT INTO public.runs VALUES ('bda85b36fcba0441', 'made-up numbers', '{"alphabet": "gf4", "degree": 15, "fit_only": false, "k": 2, "keep": "all", "max_frame": 64, "n": 3, "sample": 1, "seed": 0}', '0.1.0', 1, 1, 1, 1);
INSERT INTO public.runs VALUES ('f74b0d83d677ddda', 'pauli n=2 generators=2 memory≤1 sample=8 census', '{"alphabet": "pauli", "fit_only": false, "generators": 2, "keep": "all", "max_frame": 64, "memory": 1, "n": 2, "sample": 8, "seed": 1}', '0.1.0', 1, 1, 1, 8);
INSERT INTO public.shapes VALUES ('3 2 0 2/3 1/3', 3, 2, 0, '2/3', '1/3');
INSERT INTO public.shapes VALUES ('3 2 1 2/3 1/3', 3, 2, 1, '2/3', '1/3');
INSERT INTO public.shapes VALUES ('3 2 1 1/3 0', 3, 2, 1, '1/3', '0');
INSERT INTO public.shapes VALUES ('3 2 2 2/3 1/3', 3, 2, 2, '2/3', '1/3');
INSERT INTO public.shapes VALUES ('3 2 2 1/3 0', 3, 2, 2, '1/3', '0');
INSERT INTO public.shapes VALUES ('3 2 6 2/3 1/3', 3, 2, 6, '2/3', '1/3');
INSERT INTO public.shapes VALUES ('3 2 15 2/3 1/3', 3, 2, 15, '2/3', '1/3');
INSERT INTO public.shapes VALUES ('2 - 1 1/2 1/2', 2, NULL, 1, '1/2', '1/2');
INSERT INTO public.shapes VALUES ('2 - 1 1/4 1/4', 2, NULL, 1, '1/4', '1/4');
INSERT INTO public.shapes VALUES ('2 - 2 1/2 1/2', 2, NULL, 2, '1/2', '1/2');
INSERT INTO public.shard_blocks VALUES ('3afabe195c7f8efd', 0, '1');
INSERT INTO public.shard_blocks VALUES ('2c15d17b86f52147', 0, '1');
INSERT INTO public.shard_blocks VALUES ('b8a613249786c5c5', 0, '1');
INSERT INTO public.shard_blocks VALUES ('2165d2b644c8d033', 0, '2');
INSERT INTO public.shard_blocks VALUES ('bda85b36fcba0441', 0, '1');
INSERT INTO public.shard_blocks VALUES ('f74b0d83d677ddda', 0, '1');
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.eaqcc_version
    ADD CONSTRAINT eaqcc_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.run_codes
    ADD CONSTRAINT run_codes_pkey PRIMARY KEY (run_id, code_id);
ALTER TABLE ONLY public.runs
    ADD CONSTRAINT runs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.shapes
    ADD CONSTRAINT shapes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.shard_blocks
    ADD CONSTRAINT shard_blocks_pkey PRIMARY KEY (run_id, block);
CREATE INDEX codes_best_first ON public.codes USING btree (shape_id, distance_low DESC, ((multiplicity IS NULL)), multiplicity, least_frame, id);
CREATE INDEX codes_unproved ON public.codes USING btree (shape_id) WHERE ((distance_high IS NOT NULL) OR (free_distance_high IS NOT NULL));
CREATE INDEX run_codes_by_code ON public.run_codes USING btree (code_id);
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_shape FOREIGN KEY (shape_id) REFERENCES public.shapes(id);
ALTER TABLE ONLY public.run_codes
    ADD CONSTRAINT run_codes_code FOREIGN KEY (code_id) REFERENCES public.codes(id);
ALTER TABLE ONLY public.run_codes
    ADD CONSTRAINT run_codes_run FOREIGN KEY (run_id) REFERENCES public.runs(id);
ALTER TABLE ONLY public.shard_blocks
    ADD CONSTRAINT shard_blocks_run FOREIGN KEY (run_id) REFERENCES public.runs(id);
