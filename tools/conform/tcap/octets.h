/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Octets, and the notation in which scenarios and the encoders write them:
 *
 *	04 01:AA	hexadecimal pairs, with or without separators
 *	30 { ... }	the shortest definite length of what is inside, then that
 *	ff*200		an octet, 200 times
 *	<peer-id>	the transaction IDs of the dialogue; also <stack-id>
 */
#ifndef CONFORM_TCAP_OCTETS_H
#define CONFORM_TCAP_OCTETS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define OCTETS_MAX	4608
#define PEER_ID		"<peer-id>"
#define STACK_ID	"<stack-id>"
#define ID_TEXT_SIZE	9

struct view {
	const uint8_t	*data;
	size_t		len;
};

/* What does not fit is left out, and sets @full. */
struct octets {
	size_t	len;
	bool	full;
	uint8_t	data[OCTETS_MAX];
};

/* In hexadecimal. */
struct transaction_ids {
	char peer[ID_TEXT_SIZE];
	char stack[ID_TEXT_SIZE];
};

static inline struct view octets_view(const struct octets *octets)
{
	return (struct view){ octets->data, octets->len };
}

void octets_clear(struct octets *octets);
void octets_put(struct octets *octets, struct view more);
/* The low @len octets of @number, the most significant first. */
void octets_put_number(struct octets *octets, uint32_t number, unsigned int len);

/* Replaces @octets. Returns NULL, or what is wrong with @text. */
const char *octets_parse(struct octets *octets, const char *text,
			 const struct transaction_ids *ids);
bool is_octets_word(const char *word);

/* These take from the front of @view, and fail if it is too short. */
bool view_take(struct view *view, size_t len, struct view *taken);
bool view_take_number(struct view *view, unsigned int len, uint32_t *number);
/* For the caller to free. */
char *view_hex(struct view view);

#endif
