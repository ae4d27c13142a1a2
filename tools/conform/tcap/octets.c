// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <string.h>

#include "common/hex.h"
#include "conform/util.h"
#include "octets.h"

#define DEPTH_MAX	32
#define TOO_LONG	"more than 4608 octets"

void octets_clear(struct octets *octets)
{
	octets->len = 0;
	octets->full = false;
}

void octets_put(struct octets *octets, struct view more)
{
	if (more.len > OCTETS_MAX - octets->len) {
		octets->full = true;
	} else if (more.len) {
		memcpy(octets->data + octets->len, more.data, more.len);
		octets->len += more.len;
	}
}

void octets_put_number(struct octets *octets, uint32_t number, unsigned int len)
{
	while (len--)
		octets_put(octets, (struct view){ &(uint8_t){ number >> 8 * len }, 1 });
}

static const char *put_hex(struct octets *octets, const char *text, size_t len)
{
	char *pairs = must(strndup(text, len));
	ssize_t count = hex_parse(pairs, octets->data + octets->len, OCTETS_MAX - octets->len,
				  NULL);

	free(pairs);
	if (count < 0)
		return count == -EMSGSIZE ? TOO_LONG : "an octet is two hexadecimal digits";
	octets->len += count;
	return NULL;
}

static void insert_length(struct octets *octets, size_t at)
{
	size_t len = octets->len - at, size = 1 + (len > 0x7f) + (len > 0xff);

	octets_put_number(octets, 0, size);
	if (octets->full)
		return;
	memmove(octets->data + at + size, octets->data + at, len);
	octets->len = at;
	if (size > 1)
		octets_put_number(octets, 0x80 | (size - 1), 1);
	octets_put_number(octets, len, size > 1 ? size - 1 : 1);
	octets->len += len;
}

static const char *repeat_last(struct octets *octets, const char **text)
{
	size_t digits = strspn(*text, "0123456789");
	unsigned long count = strtoul(*text, NULL, 10);

	if (!octets->len || !digits || !count)
		return "\"*\" stands between an octet and a count";
	while (--count && !octets->full)
		octets_put_number(octets, octets->data[octets->len - 1], 1);
	*text += digits;
	return NULL;
}

/* @text follows the "<". */
static const char *put_id(struct octets *octets, const char **text,
			  const struct transaction_ids *ids)
{
	bool peer = !strncmp(*text - 1, PEER_ID, strlen(PEER_ID));
	const char *id = peer ? ids->peer : ids->stack;

	if (!peer && strncmp(*text - 1, STACK_ID, strlen(STACK_ID)))
		return "the names in angle brackets are " PEER_ID " and " STACK_ID;
	*text += strlen(peer ? PEER_ID : STACK_ID) - 1;
	return put_hex(octets, id, strlen(id));
}

const char *octets_parse(struct octets *octets, const char *text,
			 const struct transaction_ids *ids)
{
	size_t open[DEPTH_MAX], depth = 0;
	const char *error = NULL;

	octets_clear(octets);
	while (*text && !error && !octets->full) {
		size_t len = strcspn(text, "{}*<");

		if (len) {
			error = put_hex(octets, text, len);
			text += len;
			continue;
		}
		switch (*text++) {
		case '{':
			if (depth == DEPTH_MAX)
				return "braces are nested more than 32 deep";
			open[depth++] = octets->len;
			break;
		case '}':
			if (!depth)
				return "a \"}\" has no \"{\"";
			insert_length(octets, open[--depth]);
			break;
		case '*':
			error = repeat_last(octets, &text);
			break;
		default:
			error = put_id(octets, &text, ids);
		}
	}
	if (error || octets->full)
		return error ?: TOO_LONG;
	return depth ? "a \"{\" is not closed" : NULL;
}

bool is_octets_word(const char *word)
{
	return strpbrk(word, "{}<") || !word[strspn(word, "0123456789abcdefABCDEFx\\:,-* ")];
}

bool view_take(struct view *view, size_t len, struct view *taken)
{
	if (len > view->len)
		return false;
	*taken = (struct view){ view->data, len };
	view->data += len;
	view->len -= len;
	return true;
}

bool view_take_number(struct view *view, unsigned int len, uint32_t *number)
{
	struct view taken;
	size_t i;

	if (!view_take(view, len, &taken))
		return false;
	for (*number = 0, i = 0; i < len; i++)
		*number = *number << 8 | taken.data[i];
	return true;
}

char *view_hex(struct view view)
{
	return hex_format(view.data, view.len, must(malloc(2 * view.len + 1)));
}
