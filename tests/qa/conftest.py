import pytest

STORY = "Odile rowed to the island. Every heron is shy. She did not see a seal."


@pytest.fixture
def story(tmp_path):
    path = tmp_path / "story.txt"
    path.write_text(STORY)
    return path
