"""Maps the five top-level folders into the one package `fanfold`."""

from setuptools import find_packages, setup

FOLDERS = {"fanfold": "fanfold"} | {
    f"fanfold.{name}": name for name in ("emulation", "port", "golden", "legacy")
}
DATA = [
    "py.typed",
    *(f"**/*.{ending}" for ending in ("json", "toml", "txt", "f", "dat", "css", "html", "pyi")),
]

setup(
    package_dir=FOLDERS,
    packages=[
        *FOLDERS,
        *(f"{name}.{sub}" for name, folder in FOLDERS.items() for sub in find_packages(folder)),
    ],
    package_data={"": DATA},
)
