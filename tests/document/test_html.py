import pytest


@pytest.mark.usefixtures("awkward_models")
def test_html_opens_as_a_table_in_a_word_processor(run, libreoffice):
    run("analyse", "m.toml", "-o", "t.html")
    document = libreoffice("t.html", "fodt", "--infilter=HTML (StarWriter)").read_text("utf-8")
    assert "<table:table-row" in document
    assert "&lt;b&gt;≥5 m²" in document
    assert "--top" not in document
