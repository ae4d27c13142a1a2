# SPDX-License-Identifier: GPL-2.0
"""What the public headers declare, and what the compiler makes of it."""

import re
import subprocess
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
SOCKETS = TOP / "uapi/linux/tcap.h"
NETLINK = TOP / "uapi/linux/tcap_netlink.h"
LIBTCAP = TOP / "tools/libtcap/tcap/tcap.h"


def code(header):
    return re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.S)


def enums(header):
    """Each enum's names, without the counts and maxima, which may grow."""
    return {
        name: [entry.split("=")[0].strip() for entry in body.split(",")
               if entry.strip() and "__" not in entry]
        for name, body in re.findall(r"^enum (\w+) \{(.*?)\};", code(header), re.S | re.M)
    }


def numbers(header):
    """The macros that take no arguments and are not strings."""
    return re.findall(r"^#define (\w+)[ \t]+\w", code(header), re.M)


def strings(header):
    return dict(re.findall(r'^#define (\w+)\s+"(.*)"', code(header), re.M))


def structs(header):
    return {
        name: re.findall(r"(\w+)(?:\[\w+\])?;", body)
        for name, body in re.findall(r"^struct (\w+) \{(.*?)^\};", code(header), re.S | re.M)
    }


def compile_source(source, *flags):
    command = ["gcc", "-xc", "-S", "-o-", f"-I{TOP}/uapi", f"-I{TOP}/tools/libtcap",
               "-idirafter", "/usr/include/x86_64-linux-gnu", *flags, "-"]
    return subprocess.run(command, input=source, stdout=subprocess.PIPE, text=True,
                          check=True).stdout


def evaluate(expressions, *flags):
    """The values of C expressions. Nothing is run, so any word size will do."""
    source = "#include <tcap/tcap.h>\n" + "".join(
        f'void f{i}(void) {{ asm("# value %c0 %c1" :: '
        f'"i"((long long)({text}) >> 16), "i"(({text}) & 0xffff)); }}\n'
        for i, text in enumerate(expressions))
    halves = re.findall(r"# value (\S+) (\S+)", compile_source(source, *flags))
    return [int(high) << 16 | int(low) for high, low in halves]


def layout(struct, member):
    return [f"offsetof(struct {struct}, {member})", f"sizeof(((struct {struct} *)0)->{member})"]


def run_tests(tests):
    """Each test yields what it finds wrong. Prints KTAP, returns the exit status."""
    status = 0
    print(f"KTAP version 1\n1..{len(tests)}")
    for number, (name, test) in enumerate(tests.items(), 1):
        faults = list(test)
        for fault in faults:
            print("#", fault)
        print("not ok" if faults else "ok", number, name, flush=True)
        status |= bool(faults)
    return status


def differences(left, left_name, right, right_name):
    for key in sorted(left.keys() | right.keys()):
        if left.get(key) != right.get(key):
            yield f"{key}: {left.get(key)} in {left_name}, {right.get(key)} in {right_name}"
