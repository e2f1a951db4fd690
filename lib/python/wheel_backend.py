"""Builds the wheel with CMake (PEP 517).

Debian 12 packages no backend that drives CMake by itself, and one that had to be downloaded would
keep `pip install` from working offline. SELSP_BUILD_DIR names a build folder to reuse.
"""

import base64
import hashlib
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
Settings = dict[str, str] | None


def _version() -> str:
    found = re.findall(r"project\(selsp VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    return str(found[0])


def _metadata() -> bytes:
    return (f"Metadata-Version: 2.1\nName: selsp\nVersion: {_version()}\n"
            "Summary: Stochastic economic lot scheduling: exact, learned and rule policies\n"
            "Requires-Python: >=3.10\nRequires-Dist: numpy\n"
            "Provides-Extra: gymnasium\nRequires-Dist: gymnasium; extra == 'gymnasium'\n").encode()


def _build_extension(folder: Path) -> Path:
    options = ["-DSELSP_PYTHON=ON", f"-DPython_EXECUTABLE={sys.executable}"]
    if not (folder / "CMakeCache.txt").exists():
        options += ["-DSELSP_TESTS=OFF", "-DSELSP_BENCHMARKS=OFF", "-DSELSP_MPI=OFF"]
    subprocess.run(["cmake", "-S", str(ROOT), "-B", str(folder), *options], check=True)
    subprocess.run(["cmake", "--build", str(folder), "--target", "selsp_python",
                    "--parallel", str(os.cpu_count() or 1)], check=True)
    return folder / "python" / f"_core{sysconfig.get_config_var('EXT_SUFFIX')}"


def build_wheel(wheel_directory: str, config_settings: Settings = None,
                metadata_directory: str | None = None) -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    info = f"selsp-{_version()}.dist-info"
    files = {f"selsp/{path.name}": path.read_bytes()
             for path in sorted((ROOT / "lib/python/selsp").iterdir()) if path.is_file()}
    with tempfile.TemporaryDirectory() as scratch:
        extension = _build_extension(Path(os.environ.get("SELSP_BUILD_DIR", scratch)))
        files[f"selsp/{extension.name}"] = extension.read_bytes()
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = ("Wheel-Version: 1.0\nGenerator: selsp\nRoot-Is-Purelib: false\n"
                              f"Tag: {tag}\n").encode()
    record = ""
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        record += f"{name},sha256={digest},{len(content)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel = f"selsp-{_version()}-{tag}.whl"
    with zipfile.ZipFile(Path(wheel_directory) / wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return wheel


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    name = f"selsp-{_version()}"
    with tarfile.open(Path(sdist_directory) / f"{name}.tar.gz", "w:gz") as archive:
        for part in ["CMakeLists.txt", "README.md", "pyproject.toml", "lib", "third_party"]:
            archive.add(ROOT / part, f"{name}/{part}")
        with tempfile.NamedTemporaryFile() as metadata:
            Path(metadata.name).write_bytes(_metadata())
            archive.add(metadata.name, f"{name}/PKG-INFO")
    return f"{name}.tar.gz"
