// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <stdbool.h>
#include <zlib.h>

#include "common/util.h"
#include "gunzip.h"

#define GZIP_WINDOW	(16 + MAX_WBITS)

struct gunzip {
	FILE *compressed;
	const char **error;
	z_stream zlib;
	bool in_member;		/* a file may have several, one behind the other */
	Bytef input[4096];
};

static ssize_t gunzip_fail(struct gunzip *gunzip, const char *why)
{
	*gunzip->error = why;
	errno = EBADMSG;
	return -1;
}

static ssize_t gunzip_read(void *cookie, char *to, size_t size)
{
	struct gunzip *gunzip = cookie;
	z_stream *zlib = &gunzip->zlib;
	int result;

	zlib->next_out = (Bytef *)to;
	zlib->avail_out = MIN(size, BUFSIZ);
	while (zlib->next_out == (Bytef *)to) {
		if (!zlib->avail_in) {
			zlib->next_in = gunzip->input;
			zlib->avail_in = fread(gunzip->input, 1, sizeof(gunzip->input),
					       gunzip->compressed);
		}
		if (!zlib->avail_in && !gunzip->in_member)
			return 0;
		result = inflate(zlib, Z_NO_FLUSH);
		if (result == Z_BUF_ERROR)
			return gunzip_fail(gunzip, "the gzip data is cut short");
		gunzip->in_member = result != Z_STREAM_END;
		if (result == Z_STREAM_END)
			inflateReset(zlib);
		else if (result != Z_OK)
			return gunzip_fail(gunzip, "the gzip data is damaged");
	}
	return zlib->next_out - (Bytef *)to;
}

static int gunzip_close(void *cookie)
{
	struct gunzip *gunzip = cookie;
	int result = fclose(gunzip->compressed);

	inflateEnd(&gunzip->zlib);
	free(gunzip);
	return result;
}

FILE *gunzip_open(FILE *compressed, const char **error)
{
	const cookie_io_functions_t functions = { .read = gunzip_read, .close = gunzip_close };
	struct gunzip *gunzip = must(calloc(1, sizeof(*gunzip)));

	gunzip->compressed = compressed;
	gunzip->error = error;
	return must(inflateInit2(&gunzip->zlib, GZIP_WINDOW) == Z_OK ?
		    fopencookie(gunzip, "r", functions) : NULL);
}
