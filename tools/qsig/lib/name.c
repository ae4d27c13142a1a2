// SPDX-License-Identifier: GPL-2.0
/*
 * Name identification (ETS 300 238). It uses nothing of the library but the
 * public calls, and so shows how to add a supplementary service.
 */

#include <errno.h>
#include <iconv.h>
#include <qsig/qsig.h>

#include "codec/ber.h"
#include "common/util.h"

#define ARGUMENT_MAX	(QSIG_NAME_MAX + 7)

enum name_tag {
	TAG_ALLOWED		= 0x80,
	TAG_ALLOWED_SET		= 0xa1,
	TAG_RESTRICTED		= 0x82,
	TAG_RESTRICTED_SET	= 0xa3,
	TAG_UNAVAILABLE		= 0x84,
	TAG_RESTRICTED_NULL	= 0x87,
};

enum character_set {
	SET_LATIN_1	= 1,
	SET_UTF_8	= 9,
};

static const char *const character_sets[] = {
	[SET_LATIN_1] = "ISO-8859-1", [3] = "ISO-8859-2", [4] = "ISO-8859-3", [5] = "ISO-8859-4",
	[6] = "ISO-8859-5", [7] = "ISO-8859-7", [8] = "UCS-2BE", [SET_UTF_8] = "UTF-8",
};

/* The first editions give the operations global codes: 1.3.12.9 and the local one. */
static const u8 global_root[] = { 0x2b, 0x0c, 0x09 };

int qsig_name_register(struct qsig_pinx *pinx, qsig_handler *handler, void *context)
{
	int err = 0;

	for (int kind = QSIG_NAME_CALLING; kind <= QSIG_NAME_BUSY && !err; kind++) {
		struct qsig_operation local = { { kind }, 0, handler, context }, global = local;

		memcpy(global.code.oid, global_root, sizeof(global_root));
		global.code.oid[sizeof(global_root)] = kind;
		global.code.oid_len = sizeof(global_root) + 1;
		err = qsig_register(pinx, &local) ?: qsig_register(pinx, &global);
	}
	return err;
}

/* Returns the length. */
static int convert(const char *to_set, void *to, size_t size, const char *from_set,
		   struct tcap_view from)
{
	iconv_t converter = iconv_open(to_set, from_set);
	size_t in_left = from.len, out_left = size;
	char *in = (char *)from.data, *out = to;
	int err = 0;

	if (converter == (iconv_t)-1)
		return -errno;
	if (iconv(converter, &in, &in_left, &out, &out_left) == (size_t)-1)
		err = errno == E2BIG ? -EMSGSIZE : -EILSEQ;
	iconv_close(converter);
	return err ?: (int)(size - out_left);
}

static int read_text(struct tcap_view octets, s32 set, struct qsig_name *name)
{
	int len = -EILSEQ;

	if (!octets.len || octets.len > QSIG_NAME_MAX)
		return -EBADMSG;
	if (set >= 0 && set < (s32)ARRAY_SIZE(character_sets) && character_sets[set])
		len = convert("UTF-8", name->text, sizeof(name->text) - 1, character_sets[set],
			      octets);
	/* Any octets are Latin-1, and a garbled name serves better than none. */
	if (len < 0)
		len = convert("UTF-8", name->text, sizeof(name->text) - 1,
			      character_sets[SET_LATIN_1], octets);
	if (len < 0)
		return len;
	name->text[len] = '\0';
	return 0;
}

static int read_name_set(struct tcap_view contents, struct qsig_name *name)
{
	struct ber_reader r = ber_reader(contents);
	struct tcap_view octets, value;
	s32 set = SET_LATIN_1;

	if (!ber_take(&r, BER_OCTETS, &octets) ||
	    (ber_take(&r, BER_INTEGER, &value) && !ber_get_integer(value, &set)) || !ber_done(&r))
		return -EBADMSG;
	return read_text(octets, set, name);
}

static s32 kind_of(const struct qsig_code *code)
{
	if (!code->oid_len)
		return code->local;
	if (code->oid_len == sizeof(global_root) + 1 &&
	    !memcmp(code->oid, global_root, sizeof(global_root)))
		return code->oid[sizeof(global_root)];
	return -1;
}

int qsig_name_decode(const struct qsig_event *event, struct qsig_name *name)
{
	struct tcap_view argument = { event->data, event->len };
	s32 kind = kind_of(&event->code);
	struct ber_element e;
	struct ber_reader r;

	if (event->type != QSIG_EVENT_INVOKE || kind < QSIG_NAME_CALLING || kind > QSIG_NAME_BUSY)
		return -ENOMSG;
	*name = (struct qsig_name){ .kind = kind };
	if (!argument.len)
		return -EBADMSG;
	/* In a sequence the name comes first, and then a manufacturer's extension. */
	ber_only(argument, BER_SEQUENCE, &argument);
	r = ber_reader(argument);
	if (!ber_next(&r, &e))
		return -EBADMSG;

	if (e.tag == TAG_UNAVAILABLE)
		name->presentation = QSIG_PRESENTATION_UNAVAILABLE;
	else if (e.tag != TAG_ALLOWED && e.tag != TAG_ALLOWED_SET)
		name->presentation = QSIG_PRESENTATION_RESTRICTED;
	switch (e.tag) {
	case TAG_ALLOWED:
	case TAG_RESTRICTED:
		return read_text(e.value, SET_LATIN_1, name);
	case TAG_ALLOWED_SET:
	case TAG_RESTRICTED_SET:
		return read_name_set(e.value, name);
	case TAG_UNAVAILABLE:
	case TAG_RESTRICTED_NULL:
		return e.value.len ? -EBADMSG : 0;
	default:
		return -EBADMSG;
	}
}

/* Latin-1 where that serves, because every peer reads it. */
static int put_text(struct ber_writer *w, const char *text, bool restricted)
{
	struct tcap_view given = { (const u8 *)text, strlen(text) };
	u8 octets[QSIG_NAME_MAX];
	const u8 *mark = w->pos;
	int len;

	len = convert(character_sets[SET_LATIN_1], octets, sizeof(octets), "UTF-8", given);
	if (len >= 0) {
		ber_put(w, restricted ? TAG_RESTRICTED : TAG_ALLOWED,
			(struct tcap_view){ octets, len });
		return 0;
	}
	len = convert("UTF-8", octets, sizeof(octets), "UTF-8", given);
	if (len < 0)
		return len;
	ber_put_integer(w, BER_INTEGER, SET_UTF_8);
	ber_put(w, BER_OCTETS, given);
	ber_wrap(w, restricted ? TAG_RESTRICTED_SET : TAG_ALLOWED_SET, mark);
	return 0;
}

int qsig_name_encode(const struct qsig_name *name, uint8_t *argument, size_t size)
{
	bool restricted = name->presentation == QSIG_PRESENTATION_RESTRICTED;
	struct ber_writer w = ber_writer(argument, size);
	int err = 0;

	if (name->presentation > QSIG_PRESENTATION_UNAVAILABLE ||
	    !memchr(name->text, '\0', sizeof(name->text)))
		return -EINVAL;
	if (name->text[0] && name->presentation != QSIG_PRESENTATION_UNAVAILABLE)
		err = put_text(&w, name->text, restricted);
	else
		ber_wrap(&w, restricted ? TAG_RESTRICTED_NULL : TAG_UNAVAILABLE, w.pos);
	if (err || w.overflow)
		return err ?: -EMSGSIZE;
	memmove(argument, w.pos, argument + size - w.pos);
	return argument + size - w.pos;
}

int qsig_name_send(struct qsig_pinx *pinx, int call, const struct qsig_name *name,
		   unsigned int flags)
{
	u8 argument[ARGUMENT_MAX];
	int len = qsig_name_encode(name, argument, sizeof(argument));
	const struct qsig_invoke invoke = {
		.code = { name->kind },
		.argument = argument,
		.len = len,
		.destination = QSIG_TO_END,
		.interpretation = QSIG_UNKNOWN_DISCARD,
	};

	if (name->kind > QSIG_NAME_BUSY)
		return -EINVAL;
	return len < 0 ? len : qsig_invoke(pinx, call, &invoke, flags);
}
