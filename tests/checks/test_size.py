from support import ROOT


def test_a_sceptic_can_read_the_checks_in_an_hour():
    files = list((ROOT / "mcwc_search" / "checks").rglob("*.py"))
    assert files and sum(len(file.read_text().splitlines()) for file in files) <= 1200
