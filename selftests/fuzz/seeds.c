// SPDX-License-Identifier: GPL-2.0
/* fuzz-seeds DIR: writes the unit tests' messages there, for the fuzzers to start from. */

#include <stdio.h>
#include <unistd.h>

#include "codec/vectors.h"

static void write_seeds(const char *prefix, const struct vector *vector)
{
	for (int i = 0; vector[i].wire; i++) {
		struct bytes wire = bytes("%s", vector[i].wire);
		FILE *file = fopen(str("%s-%d", prefix, i), "w");

		CHECK(file && fwrite(wire.data, 1, wire.len, file) == wire.len && !fclose(file));
	}
}

int main(int argc, char **argv)
{
	CHECK(argc == 2);
	CHECK_CALL(chdir(argv[1]));
	write_seeds("itu", itu_vectors);
	write_seeds("ansi", ansi_vectors);
	write_seeds("sccp", sccp_vectors);
	write_seeds("m3ua", m3ua_vectors);
	return 0;
}
