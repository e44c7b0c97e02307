-- catalog.db merged into Postgres by eaqcc 0.3.0, and dumped. Never regenerate either.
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
    least_information numeric NOT NULL,
    logical_multiplicity numeric,
    finite_depth boolean,
    css boolean
);
CREATE TABLE public.codes_to_complete (
    id text NOT NULL COLLATE pg_catalog."C"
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
    codes bigint NOT NULL,
    counted bigint DEFAULT '0'::bigint NOT NULL,
    claim text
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
CREATE TABLE public.shard_counts (
    run_id text NOT NULL COLLATE pg_catalog."C",
    first bigint NOT NULL,
    size bigint NOT NULL,
    counts text NOT NULL
);
CREATE TABLE public.tallies (
    id text NOT NULL COLLATE pg_catalog."C",
    code_id text NOT NULL COLLATE pg_catalog."C",
    code text NOT NULL,
    noise double precision NOT NULL,
    bias text NOT NULL,
    frames integer,
    seed bigint NOT NULL,
    layout integer NOT NULL,
    shots bigint NOT NULL,
    errors bigint NOT NULL,
    seconds double precision NOT NULL,
    ebit_noise double precision,
    expansion integer,
    settings text DEFAULT '{}'::text NOT NULL,
    discards bigint DEFAULT '0'::bigint NOT NULL
);
INSERT INTO public.codes VALUES ('196547330ca991b28cc6', '3 2 1 2/3 1/3', '1ww|111', 'XZZ|XXX; ZYY|ZZZ', '[["0", "D^-1+D"], ["D^-1+D", "0"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'IXX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2, 3, false, false);
INSERT INTO public.codes VALUES ('238cec777461e233a796', '3 2 1 2/3 1/3', 'w11|100', 'ZXX|XII; YZZ|ZII', '[["D^-1+D", "D"], ["D^-1", "D^-1+D"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'IXX', 'converged', 64, 2, 6, 2, 0, 4, 1, 3, 1, 0, 2, 3, false, false);
INSERT INTO public.codes VALUES ('3a13ab1170f6be73ea0f', '3 2 1 2/3 1/3', '111|101', 'XXX|XIX; ZZZ|ZIZ', '[["0", "1"], ["1", "0"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'XIX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2, 3, true, true);
INSERT INTO public.codes VALUES ('625f1bd08e498816309a', '3 2 1 2/3 1/3', 'w1W|101', 'ZXY|XIX; YZX|ZIZ', '[["0", "D^-1+1+D"], ["D^-1+1+D", "0"]]', 3, NULL, NULL, 12, 3, 3, NULL, 'XXX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2, 12, false, false);
INSERT INTO public.codes VALUES ('79eeeb1268f548d51012', '3 2 1 2/3 1/3', 'wwW|111', 'ZZY|XXX; YYX|ZZZ', '[["D^-1+D", "D^-1"], ["D", "D^-1+D"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'XXI', 'converged', 64, 2, 6, 2, 0, 4, 1, 3, 1, 0, 2, 3, false, false);
INSERT INTO public.codes VALUES ('7e58f219666102ab2641', '3 2 1 2/3 1/3', 'w1w|101', 'ZXZ|XIX; YZY|ZIZ', '[["0", "1"], ["1", "0"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'XIX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2, 3, true, false);
INSERT INTO public.codes VALUES ('ca5251af7a30acfc5dc2', '3 2 1 2/3 1/3', '11w|101', 'XXZ|XIX; ZZY|ZIZ', '[["D^-1+D", "D^-1+1"], ["1+D", "D^-1+D"]]', 3, NULL, NULL, 12, 3, 3, NULL, 'XZX', 'converged', 64, 3, 9, 3, 0, 6, 3, 9, 3, 0, 6, 12, false, false);
INSERT INTO public.codes VALUES ('cb4c6fdae4cfa80f0f1b', '3 2 1 1/3 0', '1wW|111', 'XZY|XXX; ZYX|ZZZ', '[["0", "0"], ["0", "0"]]', 3, NULL, NULL, 3, 3, 3, NULL, 'XYZ', 'converged', 64, 1, 3, 0, 2, 1, 1, 3, 0, 2, 1, 3, true, false);
INSERT INTO public.codes VALUES ('f6e0a1e2ac41945a9aa7', '3 2 0 2/3 1/3', '111', 'XXX; ZZZ', '[["0", "1"], ["1", "0"]]', 2, NULL, NULL, 9, 2, 2, NULL, 'IXX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2, 9, true, true);
INSERT INTO public.codes VALUES ('f7f1f5e05e5cbb22f4e6', '3 2 1 2/3 1/3', '11w|111', 'XXZ|XXX; ZZY|ZZZ', '[["D^-1+D", "D"], ["D^-1", "D^-1+D"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'XXI', 'converged', 64, 2, 6, 2, 0, 4, 1, 3, 1, 0, 2, 3, false, false);
INSERT INTO public.codes VALUES ('f8f3c4d667a28ad495bb', '3 2 1 2/3 1/3', '111|100', 'XXX|XII; ZZZ|ZII', '[["0", "D^-1+D"], ["D^-1+D", "0"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'IXX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2, 3, false, true);
INSERT INTO public.codes VALUES ('0bf6622a6a6c654be0c1', '3 2 2 1/3 0', '111|11w|101', 'XXX|XXZ|XIX; ZZZ|ZZY|ZIZ', '[["0", "0"], ["0", "0"]]', 4, NULL, NULL, 12, 4, 4, NULL, 'XIX|ZZI', 'converged', 64, 1, 3, 0, 2, 1, 1, 3, 0, 2, 1, 12, true, false);
INSERT INTO public.codes VALUES ('3efa77032f099d910a9f', '3 2 2 2/3 1/3', 'w1w|1ww|111', 'ZXZ|XZZ|XXX; YZY|ZYY|ZZZ', '[["0", "D^-2+D^-1+1+D+D^2"], ["D^-2+D^-1+1+D+D^2", "0"]]', 4, NULL, NULL, 3, 4, 4, NULL, 'IXX|XIX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2, 3, false, false);
INSERT INTO public.codes VALUES ('6f8980de5c04d47380c0', '3 2 2 2/3 1/3', 'wWw|11w|111', 'ZYZ|XXZ|XXX; YXY|ZZY|ZZZ', '[["D^-2+D^-1+D+D^2", "D^-2+1+D"], ["D^-1+1+D^2", "D^-2+D^-1+D+D^2"]]', 4, NULL, NULL, 3, 4, 4, NULL, 'XXI|YIY', 'converged', 64, 3, 9, 3, 0, 6, 1, 3, 1, 0, 2, 3, false, false);
INSERT INTO public.codes VALUES ('7e460ae853bcc05d5563', '3 2 2 1/3 0', 'wWw|11W|101', 'ZYZ|XXY|XIX; YXY|ZZX|ZIZ', '[["0", "0"], ["0", "0"]]', 4, NULL, NULL, 12, 4, 4, NULL, 'XIX|IXY', 'converged', 64, 1, 3, 0, 2, 1, 1, 3, 0, 2, 1, 12, true, false);
INSERT INTO public.codes VALUES ('b54808a70ec241b10fc8', '4 2 1 1/4 1/4', '1000; 01wW|0111', 'XIII; IXZY|IXXX; ZIII; IZYX|IZZZ', '[["0", "0", "1", "0"], ["0", "0", "0", "0"], ["1", "0", "0", "0"], ["0", "0", "0", "0"]]', 3, NULL, NULL, 3, 3, 3, NULL, 'IXYZ', 'converged', 64, 1, 4, 1, 2, 1, 1, 4, 1, 2, 1, 3, true, false);
INSERT INTO public.codes VALUES ('2f6dd1325226fe80ff8b', '4 3 2 1/2 0', '1w1w|001W|1111', 'XZXZ|IIXY|XXXX; ZYZY|IIZX|ZZZZ', '[["0", "0"], ["0", "0"]]', 4, NULL, NULL, 27, 4, 4, NULL, 'XXII|ZIZI', 'converged', 64, 1, 4, 0, 2, 2, 1, 4, 0, 2, 2, 27, true, false);
INSERT INTO public.codes VALUES ('6205e408b07ce38e9a8f', '4 3 2 3/4 1/4', 'wwWW|01wW|1111', 'ZZYY|IXZY|XXXX; YYXX|IZYX|ZZZZ', '[["0", "D^-1+1+D"], ["D^-1+1+D", "0"]]', 4, NULL, NULL, 21, 4, 4, NULL, 'XXXX', 'converged', 64, 1, 4, 1, 0, 3, 1, 4, 1, 0, 3, 21, false, false);
INSERT INTO public.codes VALUES ('142cc63cb0125d89eb0b', '2 - 2 1/2 0', 'ZY|IZ|XX', 'ZY|IZ|XX', '[["0"]]', 2, NULL, NULL, 3, 2, 2, NULL, 'YZ', 'converged', 64, 1, 2, 0, 1, 1, 1, 2, 0, 1, 1, 3, true, false);
INSERT INTO public.codes VALUES ('77b5dfb03f58347219c8', '2 - 2 3/4 1/4', 'XY|ZZ|XX', 'XY|ZZ|XX', '[["D^-2+D^2"]]', 2, NULL, NULL, 2, 2, 2, NULL, 'ZZ', 'converged', 64, 4, 8, 2, 0, 6, 2, 4, 1, 0, 3, 2, false, false);
INSERT INTO public.codes VALUES ('3ca318d13a16afdecbf8', '2 - 2 1/4 1/4', 'YZ|ZI; IY|XY', 'YZ|ZI; IY|XY', '[["D^-1+D", "0"], ["0", "0"]]', 3, NULL, NULL, 2, 3, 3, NULL, 'ZZ|YI', 'converged', 64, 2, 4, 1, 2, 1, 2, 4, 1, 2, 1, 1, false, false);
INSERT INTO public.codes VALUES ('3e7d7cdcf05c34cae312', '2 - 2 1/4 1/4', 'YY; ZZ|ZZ|XZ', 'YY; ZZ|ZZ|XZ', '[["0", "0"], ["0", "D^-2+D^-1+D+D^2"]]', 2, NULL, NULL, 1, 5, 5, NULL, 'XZ|YI|II|XX', 'converged', 64, 6, 12, 3, 6, 3, 6, 12, 3, 6, 3, 8, false, false);
INSERT INTO public.codes VALUES ('68dd7f207a2ea1b215de', '2 - 2 1/2 1/2', 'XX|XZ; YY|ZY', 'XX|XZ; YY|ZY', '[["D^-1+D", "0"], ["0", "D^-1+D"]]', 4, NULL, NULL, 3, 4, 4, NULL, 'XZ|XX', 'converged', 64, 2, 4, 2, 0, 2, 1, 2, 1, 0, 1, 3, false, false);
INSERT INTO public.codes VALUES ('20efe8e3064c5605a90c', '2 - 3 1/2 1/2', 'XX|ZI|IZ; ZZ|XI|IX', 'XX|ZI|IZ; ZZ|XI|IX', '[["D^-2+D^-1+D+D^2", "0"], ["0", "D^-2+D^-1+D+D^2"]]', 3, NULL, NULL, 1, 3, 3, NULL, 'YI|YY', 'converged', 64, 6, 12, 6, 0, 6, 1, 2, 1, 0, 1, 1, false, false);
INSERT INTO public.codes VALUES ('2939e79cfc00839785dd', '2 - 4 1/2 1/2', 'YX|II|ZX; ZZ|XI|IX', 'YX|II|ZX; ZZ|XI|IX', '[["D^-2+D^2", "D^-1+D+D^2"], ["D^-2+D^-1+D", "D^-2+D^-1+D+D^2"]]', 3, NULL, NULL, 1, 3, 3, NULL, 'IX|II|XY', 'converged', 64, 5, 10, 5, 0, 5, 1, 2, 1, 0, 1, 1, false, false);
INSERT INTO public.codes VALUES ('47b9682c7b82b5251472', '2 - 4 1/2 1/2', 'ZX|II|IX; XZ|XI|XX', 'ZX|II|IX; XZ|XI|XX', '[["0", "D^-2+D^-1+D^2"], ["D^-2+D+D^2", "D^-2+D^2"]]', 4, NULL, NULL, 4, 4, 4, NULL, 'IX|IX|ZX', 'converged', 64, 5, 10, 5, 0, 5, 1, 2, 1, 0, 1, 4, false, false);
INSERT INTO public.codes VALUES ('533f1c416b3e64876029', '2 - 3 1/2 1/2', 'II|YZ|ZZ; XZ|ZZ|XX', 'II|YZ|ZZ; XZ|ZZ|XX', '[["D^-1+D", "1+D+D^2"], ["D^-2+D^-1+1", "D^-2+D^-1+D+D^2"]]', 3, NULL, NULL, 1, 3, 3, NULL, 'XX|II|IZ', 'converged', 64, 15, 30, 15, 0, 15, 15, 30, 15, 0, 15, 1, false, false);
INSERT INTO public.codes VALUES ('7126d49500ad9e8eabdd', '2 - 4 1/2 1/2', 'YY|XX|XZ; ZZ|XZ|XX', 'YY|XX|XZ; ZZ|XZ|XX', '[["D^-1+D", "D^2"], ["D^-2", "0"]]', 2, NULL, NULL, 1, 2, 2, NULL, 'YY', 'converged', 64, 2, 4, 2, 0, 2, 1, 2, 1, 0, 1, 1, true, false);
INSERT INTO public.codes VALUES ('cba4fd59da3c2deac4e6', '2 - 4 1/2 1/2', 'ZY|YI|ZZ; XI|XZ|IX', 'ZY|YI|ZZ; XI|XZ|IX', '[["D^-2+D^2", "D^-2+1+D^2"], ["D^-2+1+D^2", "D^-1+D"]]', 2, NULL, NULL, 1, 2, 2, NULL, 'ZI|IY', 'converged', 64, 5, 10, 5, 0, 5, 1, 2, 1, 0, 1, 1, false, false);
INSERT INTO public.codes VALUES ('13d7d06a23c6e06987cf', '3 - 2 2/3 1/3', 'ZZZ|IZZ; XXI|XIX', 'ZZZ|IZZ; XXI|XIX', '[["0", "1+D"], ["D^-1+1", "0"]]', 2, NULL, NULL, 2, 2, 2, NULL, 'IXX', 'converged', 64, 1, 3, 1, 0, 2, 1, 3, 1, 0, 2, 2, false, true);
INSERT INTO public.codes VALUES ('33f3ccda9ff976aa1272', '3 - 2 1/3 0', 'IZZ|ZIZ; XIX|IXX', 'IZZ|ZIZ; XIX|IXX', '[["0", "0"], ["0", "0"]]', 2, NULL, NULL, 2, 2, 2, NULL, 'ZII|IZI', 'converged', 64, 1, 3, 0, 2, 1, 1, 3, 0, 2, 1, 2, true, true);
INSERT INTO public.eaqcc_version VALUES ('3');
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
INSERT INTO public.run_codes VALUES ('c8852fa41bff22eb', '0bf6622a6a6c654be0c1');
INSERT INTO public.run_codes VALUES ('c8852fa41bff22eb', '3efa77032f099d910a9f');
INSERT INTO public.run_codes VALUES ('c8852fa41bff22eb', '6f8980de5c04d47380c0');
INSERT INTO public.run_codes VALUES ('c8852fa41bff22eb', '7e460ae853bcc05d5563');
INSERT INTO public.run_codes VALUES ('daebb09c7c9e285e', 'b54808a70ec241b10fc8');
INSERT INTO public.run_codes VALUES ('9eddb4d47d32891c', '2f6dd1325226fe80ff8b');
INSERT INTO public.run_codes VALUES ('9eddb4d47d32891c', '6205e408b07ce38e9a8f');
INSERT INTO public.run_codes VALUES ('c045275c4c3a7086', '142cc63cb0125d89eb0b');
INSERT INTO public.run_codes VALUES ('c045275c4c3a7086', '77b5dfb03f58347219c8');
INSERT INTO public.run_codes VALUES ('5991ba3696228e5e', '3ca318d13a16afdecbf8');
INSERT INTO public.run_codes VALUES ('5991ba3696228e5e', '3e7d7cdcf05c34cae312');
INSERT INTO public.run_codes VALUES ('5991ba3696228e5e', '68dd7f207a2ea1b215de');
INSERT INTO public.run_codes VALUES ('17dca406e555f8c2', '20efe8e3064c5605a90c');
INSERT INTO public.run_codes VALUES ('17dca406e555f8c2', '2939e79cfc00839785dd');
INSERT INTO public.run_codes VALUES ('17dca406e555f8c2', '47b9682c7b82b5251472');
INSERT INTO public.run_codes VALUES ('17dca406e555f8c2', '533f1c416b3e64876029');
INSERT INTO public.run_codes VALUES ('17dca406e555f8c2', '7126d49500ad9e8eabdd');
INSERT INTO public.run_codes VALUES ('17dca406e555f8c2', 'cba4fd59da3c2deac4e6');
INSERT INTO public.run_codes VALUES ('535ad08f49f32505', '13d7d06a23c6e06987cf');
INSERT INTO public.run_codes VALUES ('535ad08f49f32505', '33f3ccda9ff976aa1272');
INSERT INTO public.runs VALUES ('3afabe195c7f8efd', 'n=3 k=2 degree≤1 census', '{"alphabet": "gf4", "degree": 1, "fit_only": false, "k": 2, "keep": "all", "max_frame": 64, "n": 3}', '0.3.0', 1, 1, 1, 11, 0, '{"among": "gf4", "ebits": null, "finite_depth": false, "generators": 2, "max_frame": null, "min_free_distance": 0, "n": 3, "ranks": ["distance", "free_distance"], "state_bits": 2, "top": null}');
INSERT INTO public.runs VALUES ('c8852fa41bff22eb', 'n=3 k=2 degree≤2', '{"alphabet": "gf4", "degree": 2, "fit_only": false, "k": 2, "keep": "best", "max_frame": 64, "n": 3, "rank": "distance", "top": 2}', '0.3.0', 1, 1, 1, 4, 0, '{"among": "gf4", "ebits": null, "finite_depth": false, "generators": 2, "max_frame": null, "min_free_distance": 0, "n": 3, "ranks": ["distance", "free_distance"], "state_bits": 4, "top": 2}');
INSERT INTO public.runs VALUES ('dd7c7838333af15a', 'n=3 k=2 degree≤2 census (counts)', '{"alphabet": "gf4", "degree": 2, "fit_only": false, "k": 2, "keep": "counts", "max_frame": 64, "n": 3}', '0.3.0', 1, 1, 1, 0, 265, '{"among": "gf4", "ebits": null, "finite_depth": false, "generators": 2, "max_frame": null, "min_free_distance": 0, "n": 3, "ranks": [], "state_bits": 4, "top": null}');
INSERT INTO public.runs VALUES ('daebb09c7c9e285e', 'n=4 k=2 degree≤1 ebits=1 finite depth', '{"alphabet": "gf4", "degree": 1, "ebits": 1, "finite_depth": true, "fit_only": false, "k": 2, "keep": "best", "max_frame": 64, "n": 4, "rank": "distance", "top": 1}', '0.3.0', 1, 1, 1, 1, 0, '{"among": "gf4", "ebits": "1", "finite_depth": true, "generators": 4, "max_frame": null, "min_free_distance": 0, "n": 4, "ranks": ["distance", "free_distance"], "state_bits": 2, "top": 1}');
INSERT INTO public.runs VALUES ('9eddb4d47d32891c', 'n=4 k=3 degree≤2 exploration', '{"alphabet": "gf4", "degree": 2, "explore": 1, "fit_only": false, "k": 3, "keep": "best", "max_frame": 64, "n": 4, "rank": "distance", "seed": 0, "top": 1}', '0.3.0', 2001, 1, 1, 2, 0, NULL);
INSERT INTO public.runs VALUES ('c045275c4c3a7086', 'pauli n=2 generators=1 memory≤2', '{"alphabet": "pauli", "fit_only": false, "generators": 1, "keep": "best", "max_frame": 64, "memory": 2, "n": 2, "rank": "distance", "top": 1}', '0.3.0', 1, 1, 1, 2, 0, '{"among": "pauli", "ebits": null, "finite_depth": false, "generators": 1, "max_frame": null, "min_free_distance": 0, "n": 2, "ranks": ["distance", "free_distance"], "state_bits": 2, "top": 1}');
INSERT INTO public.runs VALUES ('5991ba3696228e5e', 'additive n=2 generators=2 degree≤2', '{"alphabet": "pauli", "degree": 2, "fit_only": false, "generators": 2, "keep": "best", "max_frame": 64, "n": 2, "rank": "distance", "top": 1}', '0.3.0', 1, 1, 1, 3, 0, '{"among": "pauli", "ebits": null, "finite_depth": false, "generators": 2, "max_frame": null, "min_free_distance": 0, "n": 2, "ranks": ["distance", "free_distance"], "state_bits": 2, "top": 1}');
INSERT INTO public.runs VALUES ('17dca406e555f8c2', 'pauli n=2 generators=2 memory≤2 sample=6 census', '{"alphabet": "pauli", "fit_only": false, "generators": 2, "keep": "all", "max_frame": 64, "memory": 2, "n": 2, "sample": 6, "seed": 0}', '0.3.0', 1, 1, 1, 6, 0, NULL);
INSERT INTO public.runs VALUES ('535ad08f49f32505', 'CSS n=3 generators=2 degree≤2', '{"alphabet": "pauli", "css": true, "degree": 2, "fit_only": false, "generators": 2, "keep": "best", "max_frame": 64, "n": 3, "rank": "distance", "top": 1}', '0.3.0', 1, 1, 1, 2, 0, '{"among": "css", "ebits": null, "finite_depth": false, "generators": 2, "max_frame": null, "min_free_distance": 0, "n": 3, "ranks": ["distance", "free_distance"], "state_bits": 2, "top": 1}');
INSERT INTO public.shapes VALUES ('3 2 1 1/3 0', 3, 2, 1, '1/3', '0');
INSERT INTO public.shapes VALUES ('3 2 0 2/3 1/3', 3, 2, 0, '2/3', '1/3');
INSERT INTO public.shapes VALUES ('3 2 1 2/3 1/3', 3, 2, 1, '2/3', '1/3');
INSERT INTO public.shapes VALUES ('3 2 2 1/3 0', 3, 2, 2, '1/3', '0');
INSERT INTO public.shapes VALUES ('3 2 2 2/3 1/3', 3, 2, 2, '2/3', '1/3');
INSERT INTO public.shapes VALUES ('4 2 1 1/4 1/4', 4, 2, 1, '1/4', '1/4');
INSERT INTO public.shapes VALUES ('4 3 2 3/4 1/4', 4, 3, 2, '3/4', '1/4');
INSERT INTO public.shapes VALUES ('4 3 2 1/2 0', 4, 3, 2, '1/2', '0');
INSERT INTO public.shapes VALUES ('2 - 2 1/2 0', 2, NULL, 2, '1/2', '0');
INSERT INTO public.shapes VALUES ('2 - 2 3/4 1/4', 2, NULL, 2, '3/4', '1/4');
INSERT INTO public.shapes VALUES ('2 - 2 1/4 1/4', 2, NULL, 2, '1/4', '1/4');
INSERT INTO public.shapes VALUES ('2 - 2 1/2 1/2', 2, NULL, 2, '1/2', '1/2');
INSERT INTO public.shapes VALUES ('2 - 4 1/2 1/2', 2, NULL, 4, '1/2', '1/2');
INSERT INTO public.shapes VALUES ('2 - 3 1/2 1/2', 2, NULL, 3, '1/2', '1/2');
INSERT INTO public.shapes VALUES ('3 - 2 2/3 1/3', 3, NULL, 2, '2/3', '1/3');
INSERT INTO public.shapes VALUES ('3 - 2 1/3 0', 3, NULL, 2, '1/3', '0');
INSERT INTO public.shard_blocks VALUES ('3afabe195c7f8efd', 0, '1');
INSERT INTO public.shard_blocks VALUES ('c8852fa41bff22eb', 0, '1');
INSERT INTO public.shard_blocks VALUES ('dd7c7838333af15a', 0, '1');
INSERT INTO public.shard_blocks VALUES ('daebb09c7c9e285e', 0, '1');
INSERT INTO public.shard_blocks VALUES ('9eddb4d47d32891c', 0, '1');
INSERT INTO public.shard_blocks VALUES ('c045275c4c3a7086', 0, '1');
INSERT INTO public.shard_blocks VALUES ('5991ba3696228e5e', 0, '1');
INSERT INTO public.shard_blocks VALUES ('17dca406e555f8c2', 0, '1');
INSERT INTO public.shard_blocks VALUES ('535ad08f49f32505', 0, '1');
INSERT INTO public.shard_counts VALUES ('dd7c7838333af15a', 0, 1, '{"codes": 265, "totals": {"agrees": 265, "converged": 265, "expansions 1 1 1": 25, "expansions 1 1 10": 17, "expansions 1 1 12": 18, "expansions 1 1 4": 13, "expansions 1 1 6": 9, "expansions 1 1 8": 14, "expansions 2 1 6": 19, "expansions 3 1 12": 37, "expansions 3 1 15": 25, "expansions 3 3 12": 8, "expansions 3 3 6": 11, "expansions 4 1 12": 10, "expansions 6 3 12": 10, "expansions 6 3 24": 10, "expansions 9 9 18": 13, "expansions 9 9 9": 26, "least_frame 27": 39, "least_frame 3": 187, "least_frame 9": 39, "paper_above_least": 111, "paper_frame 12": 10, "paper_frame 18": 20, "paper_frame 27": 39, "paper_frame 3": 96, "paper_frame 6": 19, "paper_frame 9": 81}, "sets": {}, "smallest": {"paper_above_least": [[7, 8, "w11|100"], [7, 12, "11w|111"], [7, 12, "wwW|111"]]}}');
INSERT INTO public.tallies VALUES ('dcc569296a964019646b9c8e976278ac', '2179400961b8abb1eb2e', 'WW|0w|1w', 0.1, '[1.0, 1.0, 1.0]', 6, 0, 1, 1000, 31, 0.005194, 0.01, 3, '{"bob_gates": "P(0) CNOT(1,0,D^-1) P(0) CNOT(2,0,D^-1) CZ(0,1,D+D^2) P(0) CNOT(2,0,1)", "bob_places": "2 -6 0", "measured": "YIZYYIZXZ|IIIIIIIII|IZIIIIIII; ZIZXXIYZY|IZZIIIIII; YIIIIYYIZ|IIZXZIIII|IXIIIIIII; ZIIIIXXIY|IIXZYIIII|IYIIIIIII; IIIIIIIYY|YIYIZXZII; IIIIIIIXX|ZIIIYZYII|IXIIIIIII"}', 0);
INSERT INTO public.tallies VALUES ('01b22ef6121efc0fe4bf15ba94d72186', '625f1bd08e498816309a', 'w1W|101', 0.05, '[1.0, 1.0, 1.0]', NULL, 0, 1, 1000, 14, 0.004282, NULL, NULL, '{"block": 160, "margin": 10}', 188);
INSERT INTO public.tallies VALUES ('0b429c1d0c8c80a5c58deee68694673e', '625f1bd08e498816309a', 'w1W|101', 0.05, '[1.0, 1.0, 1.0]', 4, 0, 1, 1000, 60, 0.009563, NULL, NULL, '{}', 0);
INSERT INTO public.tallies VALUES ('3f92d4d388d556a573ea09e698df4e8f', '625f1bd08e498816309a', 'w1W|101', 0.05, '[1.0, 1.0, 1.0]', 4, 1, 1, 1000, 58, 0.001299, NULL, NULL, '{}', 0);
INSERT INTO public.tallies VALUES ('7734622cde2c1c1b04bced548bcdaf5a', '625f1bd08e498816309a', 'w1W|101', 0.05, '[1.0, 1.0, 1.0]', NULL, 0, 1, 1000, 26, 0.005661, 0.02, 1, '{"block": 160, "bob_gates": "", "bob_places": "0", "margin": 10, "measured": "ZZXY|ZXIX|ZIII; IYZX|XZIZ"}', 366);
INSERT INTO public.tallies VALUES ('ad9034ebab52823fcff19503035715ee', '6e813554d4810624a9da', 'XX|IX; ZZ|ZI', 0.1, '[1.0, 1.0, 20.0]', NULL, 0, 1, 1000, 25, 0.003433, NULL, NULL, '{"block": 176, "margin": 11}', 475);
INSERT INTO public.tallies VALUES ('b7a8558c27d9ba8784f9463e3757b5dd', '6e813554d4810624a9da', 'XX|IX; ZZ|ZI', 0.1, '[1.0, 1.0, 20.0]', 4, 0, 1, 1000, 95, 0.001442, NULL, NULL, '{}', 0);
INSERT INTO public.tallies VALUES ('52d068d3cce174d3a16817e608d4390b', 'c8b06dfeea1d14c477f6', '1w|11', 0.1, '[1.0, 1.0, 1.0]', NULL, 0, 1, 1000, 11, 0.00434, NULL, NULL, '{"block": 320, "margin": 20}', 344);
INSERT INTO public.tallies VALUES ('51afa350d7e09302d1168982e86ff75a', 'd8eaf200a75eab2b4235', 'X|Z', 0.05, '[1.0, 1.0, 1.0]', NULL, 0, 1, 1000, 57, 0.003039, NULL, 5, '{"block": 320, "margin": 10, "measured": "XZIII; IXZII; IIXZI; IIIXZ; IIIIX|ZIIII; ZIIII"}', 125);
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.codes_to_complete
    ADD CONSTRAINT codes_to_complete_pkey PRIMARY KEY (id);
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
ALTER TABLE ONLY public.shard_counts
    ADD CONSTRAINT shard_counts_pkey PRIMARY KEY (run_id, first);
ALTER TABLE ONLY public.tallies
    ADD CONSTRAINT tallies_pkey PRIMARY KEY (id);
CREATE INDEX codes_by_distance ON public.codes USING btree (shape_id, distance_low DESC, ((logical_multiplicity IS NULL)), logical_multiplicity, least_frame, id, finite_depth);
CREATE INDEX codes_by_free_distance ON public.codes USING btree (shape_id, COALESCE(free_distance, free_distance_low, 0) DESC, ((multiplicity IS NULL)), multiplicity, least_frame, id, finite_depth, distance_low);
CREATE INDEX codes_in_doubt ON public.codes USING btree (shape_id) WHERE ((distance_high IS NOT NULL) OR (free_distance_high IS NOT NULL) OR ((free_distance IS NOT NULL) AND (multiplicity IS NULL)) OR ((distance IS NOT NULL) AND (logical_multiplicity IS NULL)) OR (finite_depth IS NULL) OR (css IS NULL));
CREATE INDEX css_codes_by_distance ON public.codes USING btree (shape_id, distance_low DESC, ((logical_multiplicity IS NULL)), logical_multiplicity, least_frame, id, finite_depth) WHERE (css IS TRUE);
CREATE INDEX css_codes_by_free_distance ON public.codes USING btree (shape_id, COALESCE(free_distance, free_distance_low, 0) DESC, ((multiplicity IS NULL)), multiplicity, least_frame, id, finite_depth, distance_low) WHERE (css IS TRUE);
CREATE INDEX run_codes_by_code ON public.run_codes USING btree (code_id);
CREATE INDEX tallies_by_code ON public.tallies USING btree (code_id);
ALTER TABLE ONLY public.codes
    ADD CONSTRAINT codes_shape FOREIGN KEY (shape_id) REFERENCES public.shapes(id);
ALTER TABLE ONLY public.run_codes
    ADD CONSTRAINT run_codes_code FOREIGN KEY (code_id) REFERENCES public.codes(id);
ALTER TABLE ONLY public.run_codes
    ADD CONSTRAINT run_codes_run FOREIGN KEY (run_id) REFERENCES public.runs(id);
ALTER TABLE ONLY public.shard_blocks
    ADD CONSTRAINT shard_blocks_run FOREIGN KEY (run_id) REFERENCES public.runs(id);
ALTER TABLE ONLY public.shard_counts
    ADD CONSTRAINT shard_counts_run FOREIGN KEY (run_id) REFERENCES public.runs(id);
