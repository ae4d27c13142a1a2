// SPDX-License-Identifier: GPL-2.0
/* unpack TARGET DIRECTORY: writes that target's seeds, of those on standard input. */

#include <stdio.h>
#include <string.h>

#include "lib/bytes.h"

int main(int argc, char **argv)
{
	char line[4096], path[4096];

	CHECK_EQ(3, argc);
	for (int number = 1; fgets(line, sizeof(line), stdin); number++) {
		char *notation = line;
		struct bytes seed;
		FILE *file;

		if (strcmp(strsep(&notation, " "), argv[1]))
			continue;
		seed = bytes("%s", strsep(&notation, "\n"));
		snprintf(path, sizeof(path), "%s/%d", argv[2], number);
		file = fopen(path, "w");
		CHECK(file && fwrite(seed.data, seed.len, 1, file) == 1 && !fclose(file));
	}
	return 0;
}
