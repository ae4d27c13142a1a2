// SPDX-License-Identifier: GPL-2.0
#include <stdbool.h>
#include <string.h>

#include "escape.h"
#include "util.h"

static bool is_safe(unsigned int c)
{
	return c >= ' ' && (c < 0x7f || c > 0x9f) &&
	       (c < 0x2028 || c > 0x202e) && (c < 0x2066 || c > 0x2069) &&
	       (c < 0xd800 || c > 0xdfff) && c != 0xfffe && c != 0xffff && c <= 0x10ffff;
}

/* The length of the character at @text, or 0 if it must be spelt out. */
static unsigned int safe_length(const unsigned char *text)
{
	static const unsigned int least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	unsigned int i, len = __builtin_clz(~((unsigned int)*text << 24));
	unsigned int c = *text & 0x7f >> len;

	if (!len)
		return is_safe(c);
	if (len == 1 || len > 4)
		return 0;
	for (i = 1; i < len; i++) {
		if (text[i] >> 6 != 2)
			return 0;
		c = c << 6 | (text[i] & 0x3f);
	}
	return c >= least[len] && is_safe(c) ? len : 0;
}

static void escape(FILE *out, const char *text, const char *specials,
		   const char *const *replacements, const char *backslash)
{
	while (*text) {
		unsigned int len = safe_length((const unsigned char *)text);
		const char *special = strchr(specials, *text);

		if (special)
			fputs(replacements[special - specials], out);
		else if (len)
			fwrite(text, 1, len, out);
		else
			fprintf(out, "%sx%02x", backslash, (unsigned char)*text);
		text += len ?: 1;
	}
}

void escape_terminal(FILE *out, const char *text)
{
	static const char *const replacements[] = { "\\n", "\\t" };

	escape(out, text, "\n\t", replacements, "\\");
}

void escape_markup(FILE *out, const char *text)
{
	static const char *const replacements[] = {
		"&amp;", "&lt;", "&gt;", "&quot;", "&#39;", "&#10;", "&#9;",
	};

	escape(out, text, "&<>\"'\n\t", replacements, "\\");
}

void escape_label(FILE *out, const char *text)
{
	static const char *const replacements[] = { "\\\\", "\\\"", "\\n" };

	escape(out, text, "\\\"\n", replacements, "\\\\");
}

char *escape_dup(const char *text)
{
	char *copy = NULL;
	size_t size;
	FILE *out = must(open_memstream(&copy, &size));

	escape_terminal(out, text);
	fclose(out);
	return must(copy);
}
