"""Builds the package with CMake (PEP 517 and PEP 660).

Debian 12 packages no backend that drives CMake by itself, and one that had to be downloaded would
keep `pip install` from working offline. SELSP_BUILD_DIR names a build folder to reuse.
"""

import base64
import hashlib
import io
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import time
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "lib/python/selsp"
Settings = dict[str, str] | None


def _version() -> str:
    found = re.findall(r"project\(selsp VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())
    return str(found[0])


def _metadata() -> bytes:
    # A source package needs version 2.2 at least.
    return (f"Metadata-Version: 2.2\nName: selsp\nVersion: {_version()}\n"
            "Summary: Stochastic economic lot scheduling: exact, learned and rule policies\n"
            "Requires-Python: >=3.10\nRequires-Dist: numpy\nProvides-Extra: gymnasium\n"
            "Requires-Dist: gymnasium>=1.0; extra == 'gymnasium'\n").encode()


def _tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    flags = "".join(letter for letter, key in [("t", "Py_GIL_DISABLED"), ("d", "Py_DEBUG")]
                    if sysconfig.get_config_var(key))
    platform = re.sub("[-.]", "_", sysconfig.get_platform())
    # From macOS 11 on, installers know only the major versions.
    platform = re.sub(r"^macosx_(1[1-9]|[2-9]\d)_\d+", r"macosx_\1_0", platform)
    return f"{python}-{python}{flags}-{platform}"


def _build_extension(default_folder: Path) -> Path:
    folder = Path(os.environ.get("SELSP_BUILD_DIR", default_folder))
    # The folder may outlive a virtual environment, so it gets the interpreter behind that.
    options = ["-DSELSP_PYTHON=ON", f"-DPython_EXECUTABLE={os.path.realpath(sys.executable)}"]
    if not (folder / "CMakeCache.txt").exists():
        options += ["-DSELSP_TESTS=OFF", "-DSELSP_BENCHMARKS=OFF", "-DSELSP_MPI=OFF"]
    jobs = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    subprocess.run(["cmake", "-S", str(ROOT), "-B", str(folder), *options], check=True)
    subprocess.run(["cmake", "--build", str(folder), "--target", "selsp_python",
                    "--parallel", str(jobs or 1)], check=True)
    return folder / "python" / f"_core{sysconfig.get_config_var('EXT_SUFFIX')}"


def _write_wheel(directory: str, files: dict[str, bytes]) -> str:
    info = f"selsp-{_version()}.dist-info"
    files[f"{info}/METADATA"] = _metadata()
    files[f"{info}/WHEEL"] = ("Wheel-Version: 1.0\nGenerator: selsp\nRoot-Is-Purelib: false\n"
                              f"Tag: {_tag()}\n").encode()
    record = ""
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
        record += f"{name},sha256={digest},{len(content)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    wheel = f"selsp-{_version()}-{_tag()}.whl"
    with zipfile.ZipFile(Path(directory) / wheel, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return wheel


def build_wheel(wheel_directory: str, config_settings: Settings = None,
                metadata_directory: str | None = None) -> str:
    files = {f"selsp/{path.name}": path.read_bytes()
             for path in sorted(PACKAGE.iterdir()) if path.suffix in (".py", ".pyi", ".typed")}
    with tempfile.TemporaryDirectory() as scratch:
        extension = _build_extension(Path(scratch))
        files[f"selsp/{extension.name}"] = extension.read_bytes()
    return _write_wheel(wheel_directory, files)


def build_editable(wheel_directory: str, config_settings: Settings = None,
                   metadata_directory: str | None = None) -> str:
    """The package stays in the checkout, with a link to the module in a build folder that stays."""
    extension = _build_extension(ROOT / "build-editable")
    link = PACKAGE / extension.name
    link.unlink(missing_ok=True)
    link.symlink_to(extension.resolve())
    return _write_wheel(wheel_directory, {"selsp.pth": os.fsencode(PACKAGE.parent) + b"\n"})


def _source_only(entry: tarfile.TarInfo) -> tarfile.TarInfo | None:
    entry.uid = entry.gid = 0
    entry.uname = entry.gname = ""
    return None if entry.name.endswith((".so", "__pycache__")) else entry


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    name = f"selsp-{_version()}"
    with tarfile.open(Path(sdist_directory) / f"{name}.tar.gz", "w:gz") as archive:
        for part in ["CMakeLists.txt", "README.md", "pyproject.toml", "lib", "third_party"]:
            archive.add(ROOT / part, f"{name}/{part}", filter=_source_only)
        metadata = tarfile.TarInfo(f"{name}/PKG-INFO")
        metadata.size, metadata.mtime = len(_metadata()), int(time.time())
        archive.addfile(metadata, io.BytesIO(_metadata()))
    return f"{name}.tar.gz"
