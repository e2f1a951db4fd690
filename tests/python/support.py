"""What the tests share. They run against an installed selsp; see tests/install/run."""

import json
import os
import subprocess
from pathlib import Path

PREFIX = Path(os.environ["SELSP_PREFIX"])
DATA = PREFIX / "share" / "selsp"
TINY = DATA / "plants" / "tiny-two.toml"


def command(*arguments):
    line = [PREFIX / "bin" / "selsp", *arguments, "--json", "--quiet"]
    return json.loads(subprocess.run(line, check=True, stdout=subprocess.PIPE).stdout)
