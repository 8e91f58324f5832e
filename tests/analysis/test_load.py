import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from synthetic import decay, run, write_study

import gossipsim


def test_text_stays_text_and_numbers_are_exact(tmp_path):
    names, errors = ["007", "NA", "=1", "'a"], np.random.default_rng(1).lognormal(size=50).tolist()
    write_study(tmp_path, [({"topology": name, "network.loss": 0.1}, {name: [run(errors)]})
                           for name in names], [])
    (tmp_path / "states.csv").write_text("point,algorithm,replication,agent,x1\n0,007,0,01,\n")
    results = gossipsim.load(str(tmp_path))
    for table in (results.runs, results.statistics):
        assert table["topology"].tolist() == table["algorithm"].tolist() == names
        assert table["network.loss"].tolist() == [0.1] * 4
    assert results.curves["updates"].dtype == np.int64
    assert results.curves["error"].tolist() == errors * 4
    assert results.statistics["time_to_error"].tolist() == [np.inf] * 4
    assert results.states["agent"].tolist() == ["01"] and results.states["x1"].isna().all()
    assert results.expected is None and results.events is None
    assert results.summary["swept"] == ["topology", "network.loss"]


def test_a_wrong_folder_is_refused(tmp_path):
    with pytest.raises(gossipsim.ResultsError, match="summary.json"):
        gossipsim.load(tmp_path)


def test_loading_does_not_import_matplotlib(tmp_path):
    write_study(tmp_path, [({}, {"a": [decay(1)]})], [])
    code = "import sys, gossipsim; gossipsim.load(sys.argv[1]); print('matplotlib' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code, tmp_path], text=True,
                                   cwd=Path(gossipsim.__file__).parents[1]) == "False\n"
