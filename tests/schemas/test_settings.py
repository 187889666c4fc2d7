import pytest

from rcshear import RcshearError
from rcshear.readers.config import load_job, load_settings

JOB = 'inputs = ["in"]\noutput = "out"\n'


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (JOB + "flexur = 'aci_flexure'", "unknown setting 'flexur'; did you mean 'flexure'"),
        ('input = ["in"]\noutput = "out"', "did you mean 'inputs'"),
        (JOB + "shear = 'arakawa_mena'", "arakawa_mean"),
        (JOB + "probability_limit = 5", "less than 1"),
        (JOB + "timezone = 'Tokyo'", "Asia/Tokyo"),
        (JOB + "format_version = 2", "format 2 is unknown"),
        (JOB + "scheduler = 'tcp://127.0.0.1:1'", 'runner = "dask"'),
        (JOB + "[columns]\nforce = 'axial'", "did you mean 'axial_kn'"),
        ('inputs = ["C:\\data"]', "Windows path"),
    ],
)
def test_a_wrong_job_is_named_in_one_line(tmp_path, text, words):
    (tmp_path / "job.toml").write_text(text)
    with pytest.raises(RcshearError) as error:
        load_job(tmp_path / "job.toml")
    assert words in str(error.value)
    assert "\n" not in str(error.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_paths_are_relative_to_the_job(tmp_path, encoding):
    (tmp_path / "job.toml").write_text(JOB + 'forces = "応力.csv"', encoding=encoding)
    job = load_job(tmp_path / "job.toml")
    assert [*job.inputs, job.output, job.forces] == [(tmp_path / name).as_posix() for name in ("in", "out", "応力.csv")]


def test_options_overrule_the_file(tmp_path):
    (tmp_path / "job.toml").write_text(JOB + "lang = 'ja'\nshear = 'ec2'")
    settings = load_settings(tmp_path / "job.toml", shear="asce41")
    assert (settings.lang, settings.shear) == ("ja", "asce41")
