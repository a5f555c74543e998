from pipelines.engine.trial import list_files_at, try_files
from pipelines.resources.data_folder import DataFolder
from tests.support import write_files


def test_files_inside_a_hidden_folder_are_checked(tmp_path):
    table = "organization,year,use,carrier,amount,unit\n{},2023,transport,diesel,x,l"
    mail = tmp_path / ".mail"
    write_files(mail, {"a.csv": table.format("A"), "more/b.csv": table.format("B")})
    problems = try_files(list_files_at([mail / "a.csv", mail / "more"]), DataFolder.at(tmp_path / "data")).problems
    assert problems.filter(severity="error").select("file", "entity").rows() == [("a.csv", "A"), ("more/b.csv", "B")]
