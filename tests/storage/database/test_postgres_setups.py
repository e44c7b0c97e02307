"""Postgres as sites run it: behind a pooler, on a socket, and with roles that may do little."""

from urllib.parse import quote

import pytest
from catalogs import contents, finish, made_up, start
from postgres import PASSWORD, pgbouncer

from eaqcc.core import InputError
from eaqcc.storage import Catalog


def fill_in_turns(first, second):
    """psycopg prepares a statement on its sixth use, under a name that each client counts from 0."""
    run = start(first, shards=24)
    for shard in range(24):
        (first, second)[shard % 2].commit(run.id, {shard: [made_up(shard)]})
    return contents(second)


def test_two_drivers_write_through_pgbouncer_in_transaction_mode(postgres, tmp_path):
    with Catalog(tmp_path / "plain.db", write=True) as plain:
        expected = fill_in_turns(plain, plain)
    with pgbouncer(postgres, postgres.new_database()) as url:
        with Catalog(url, write=True) as first, Catalog(url, write=True) as second:
            assert fill_in_turns(first, second) == expected
        for mistake, message in [
            (url.replace("/catalog", "/absent"), "no database"),
            (url.replace(PASSWORD, "wrong"), "check the user, password"),
            (f"{url}&options=-cjit%3Doff", "option that cannot be used"),
        ]:
            with pytest.raises(InputError, match=message):
                Catalog(mistake)


@pytest.mark.parametrize(
    "option",
    [
        "pgbouncer=true",
        "prepare_threshold=0",
        "autocommit=true",
        "row_factory=x",
        "context=x",
        "conninfo=x",
        "plugin=x",
        "sslmode=disable&sslmode=allow",
        "sslmode=perhaps",
        "connect_timeout=soon",
    ],
)
def test_an_unusable_option_is_named(postgres, option):
    postgres.start()
    with pytest.raises(InputError, match=rf"cannot be used \(.*{option.partition('=')[0]}"):
        Catalog(f"postgresql://eaqcc:{PASSWORD}@/postgres?host={postgres.folder}&{option}")


@pytest.mark.parametrize("port", ["", ":5432"])
def test_a_socket_folder_may_stand_for_the_host(postgres, port):
    url = postgres.new_database()
    place = f"{quote(str(postgres.folder), safe='')}{port}/{url.partition('?')[0].rpartition('/')[2]}"
    with Catalog(f"postgresql://eaqcc:{PASSWORD}@{place}", write=True) as catalog:
        finish(catalog, [made_up("a")])
        assert catalog.name == f"postgresql://eaqcc:***@{place}"
    with Catalog(url) as catalog:
        assert catalog.count() == 1


def test_a_role_is_told_which_grant_it_lacks(postgres):
    url = postgres.new_database()
    name = url.partition("?")[0].rpartition("/")[2]
    postgres.execute(f"CREATE USER guest PASSWORD '{PASSWORD}'")
    as_guest = url.replace("//eaqcc:", "//guest:")
    for privilege in ("CREATE", "ALL"):
        postgres.execute(f"REVOKE {privilege} ON SCHEMA public FROM PUBLIC", name)
        with pytest.raises(InputError, match="may not create tables") as caught:
            Catalog(as_guest, write=True)
        assert "password" not in str(caught.value)

    remedy = str(caught.value).split("`")[1]
    postgres.execute(remedy.replace("your_role", "guest"), name)
    with Catalog(as_guest, write=True) as catalog:
        finish(catalog, [made_up("a")])
        postgres.execute("REVOKE INSERT ON runs FROM guest", name)
        with pytest.raises(InputError, match=r"lacks a privilege.*table runs"):
            start(catalog, degree=2)
