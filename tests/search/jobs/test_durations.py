import pytest

from eaqcc.core import InputError
from eaqcc.search.jobs.durations import read_duration


@pytest.mark.parametrize(
    ("text", "hours"),
    [
        ("1-12", 36),
        ("1-12:00", 36),
        ("0-1:30", 1.5),
        ("2-00:15:00", 48.25),
        ("11:45:00", 11.75),
        ("90m", 1.5),
    ],
)
def test_slurms_forms_mean_what_they_do_to_sbatch(text, hours, caplog):
    assert read_duration(text) == hours * 3600
    assert not caplog.messages


@pytest.mark.parametrize("text", ["1-", "1-12:", "1-12:60", "1-2-3", "1-12:00:00:00"])
def test_a_broken_form_is_refused(text):
    with pytest.raises(InputError, match="time limit"):
        read_duration(text)


def test_a_bare_number_is_seconds_with_a_warning(caplog):
    assert read_duration("720") == 720
    (warning,) = caplog.messages
    assert "minutes to Slurm; write 720s or 720m" in warning
