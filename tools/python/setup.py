# SPDX-License-Identifier: MIT
"""The extension carries both C libraries, so that a wheel needs nothing else."""

from glob import glob

from setuptools import Extension, setup

setup(ext_modules=[Extension(
    "tcap._core",
    sources=sorted(glob("core/*.c") + glob("core/libtcap/*.c") + glob("core/map/*.c")),
    depends=sorted(glob("core/**/*.h", recursive=True) + glob("core/map/*.def")),
    include_dirs=["core", "core/libtcap", "core/map", "core/uapi"],
    define_macros=[("_GNU_SOURCE", "1")],
    extra_compile_args=["-std=gnu11", "-fvisibility=hidden"],
)])
