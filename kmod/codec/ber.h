/* SPDX-License-Identifier: GPL-2.0 */
/* The Basic Encoding Rules (X.690), as far as TCAP and ROSE use them. */
#ifndef TCAP_CODEC_BER_H
#define TCAP_CODEC_BER_H

#include "env.h"

/* Indefinite lengths inside one another. Definite ones are never entered. */
#define BER_DEPTH_MAX	32

enum ber_tag {
	BER_INTEGER	= 0x02,
	BER_BIT_STRING	= 0x03,
	BER_OCTETS	= 0x04,
	BER_NULL	= 0x05,
	BER_OID		= 0x06,
	BER_DESCRIPTOR	= 0x07,
	BER_HIGH_TAG	= 0x1f,
	BER_CONSTRUCTED	= 0x20,
	BER_EXTERNAL	= 0x28,
	BER_SEQUENCE	= 0x30,
};

struct ber_reader {
	const u8 *pos;
	const u8 *end;
};

/* @tag is the first identifier octet; no tag that we interpret has more. */
struct ber_element {
	struct tcap_view value;
	const u8 *start;
	u8 tag;
};

static inline struct ber_reader ber_reader(struct tcap_view view)
{
	return (struct ber_reader){ view.data, tcap_view_end(view) };
}

static inline bool ber_done(const struct ber_reader *r)
{
	return r->pos == r->end;
}

static inline bool ber_at(const struct ber_reader *r, u8 tag)
{
	return !ber_done(r) && *r->pos == tag;
}

/* Contents, and the size of the end-of-contents octets. Small enough for registers. */
struct ber_span {
	const u8 *data;		/* NULL if the element is broken */
	u32 len;
	u32 trailer;
};

struct ber_span ber_parse(const u8 *pos, const u8 *end);
struct tcap_view ber_salvage(const u8 *pos, const u8 *end);

/* Steps over one element and gives its contents. A broken one leaves the reader where it was. */
static __always_inline struct ber_span ber_step(struct ber_reader *r)
{
	const u8 *pos = r->pos;
	struct ber_span span = {};

	if (unlikely(r->end - pos < 2))
		return span;
	if (likely(pos[1] < 0x80 && (pos[0] & BER_HIGH_TAG) != BER_HIGH_TAG)) {
		if (unlikely(pos[1] > r->end - pos - 2))
			return span;
		r->pos = pos + 2 + pos[1];
		return (struct ber_span){ pos + 2, pos[1] };
	}
	span = ber_parse(pos, r->end);
	if (span.data)
		r->pos = span.data + span.len + span.trailer;
	return span;
}

static __always_inline bool ber_next(struct ber_reader *r, struct ber_element *e)
{
	const u8 *start = r->pos;
	struct ber_span span = ber_step(r);

	if (unlikely(!span.data))
		return false;
	e->value = (struct tcap_view){ span.data, span.len };
	e->start = start;
	e->tag = *start;
	return true;
}

/* Steps over the next element if it is sound and has this tag. */
static __always_inline bool ber_take(struct ber_reader *r, u8 tag,
				     struct tcap_view *value)
{
	struct ber_span span;

	if (!ber_at(r, tag))
		return false;
	span = ber_step(r);
	if (unlikely(!span.data))
		return false;
	*value = (struct tcap_view){ span.data, span.len };
	return true;
}

/* Whether @view is one element with this tag and nothing else. */
static __always_inline bool ber_only(struct tcap_view view, u8 tag,
				     struct tcap_view *value)
{
	struct ber_reader r = ber_reader(view);

	return ber_take(&r, tag, value) && ber_done(&r);
}

static __always_inline bool ber_is_element(struct tcap_view view)
{
	struct ber_reader r = ber_reader(view);

	return ber_step(&r).data && ber_done(&r);
}

static __always_inline bool ber_get_integer(struct tcap_view value, s32 *result)
{
	u32 i, bits;

	if (unlikely(value.len < 1 || value.len > 4))
		return false;
	bits = (s8)value.data[0];
	for (i = 1; i < value.len; i++)
		bits = bits << 8 | value.data[i];
	*result = bits;
	return true;
}

/*
 * A writer fills its buffer from the back, so that every length is known by
 * the time it is written: contents first, then ber_wrap(). Once it has
 * overflowed it stays so, and only the end result needs checking.
 */
struct ber_writer {
	u8 *pos;
	u8 *start;
	bool overflow;
};

static inline struct ber_writer ber_writer(u8 *buf, size_t size)
{
	return (struct ber_writer){ buf + size, buf, false };
}

static __always_inline bool ber_reserve(struct ber_writer *w, size_t len)
{
	if (unlikely((size_t)(w->pos - w->start) < len)) {
		w->overflow = true;
		return false;
	}
	w->pos -= len;
	return true;
}

static __always_inline void ber_put_raw(struct ber_writer *w, const void *data,
					size_t len)
{
	if (len && ber_reserve(w, len))
		memcpy(w->pos, data, len);
}

void ber_put_long_header(struct ber_writer *w, u8 tag, size_t len);

/* Makes an element of all that was written since w->pos was @mark. */
static __always_inline void ber_wrap(struct ber_writer *w, u8 tag, const u8 *mark)
{
	size_t len = mark - w->pos;

	if (unlikely(len >= 0x80)) {
		ber_put_long_header(w, tag, len);
	} else if (ber_reserve(w, 2)) {
		u8 *pos = w->pos;

		pos[0] = tag;
		pos[1] = len;
	}
}

static inline void ber_put(struct ber_writer *w, u8 tag, struct tcap_view value)
{
	const u8 *mark = w->pos;

	ber_put_raw(w, value.data, value.len);
	ber_wrap(w, tag, mark);
}

/* An element of the @len low octets of @value, at most four. */
static __always_inline void ber_put_number(struct ber_writer *w, u8 tag, u32 value,
					   unsigned int len)
{
	u8 *pos;

	if (!ber_reserve(w, 2 + len))
		return;
	pos = w->pos;
	pos[0] = tag;
	pos[1] = len;
	for (; len; len--, value >>= 8)
		pos[1 + len] = value;
}

void ber_put_long_integer(struct ber_writer *w, u8 tag, s32 value);

static __always_inline void ber_put_integer(struct ber_writer *w, u8 tag, s32 value)
{
	if (likely(value == (s8)value))
		ber_put_number(w, tag, value, 1);
	else
		ber_put_long_integer(w, tag, value);
}

#endif
