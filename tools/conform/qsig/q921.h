/* SPDX-License-Identifier: GPL-2.0 */
/* The tester's end of a data link, on a socket that loses nothing. */
#ifndef CONFORM_QSIG_Q921_H
#define CONFORM_QSIG_Q921_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Longer than Q.921 allows, so that a test can send too much. */
#define OCTETS_MAX	512

struct octets {
	size_t	len;
	uint8_t	data[OCTETS_MAX];
};

enum q921_mood {
	Q921_WILLING,
	Q921_REFUSING,	/* answers with DM */
	Q921_MUTE,
};

enum q921_news {
	Q921_IDLE,		/* no frame waits */
	Q921_HANDLED,
	Q921_ESTABLISHED,	/* at the PINX's request */
	Q921_MESSAGE,
	Q921_FAULT,		/* a frame that Q.921 does not allow here */
};

struct q921 {
	int		fd;
	enum q921_mood	mood;
	bool		network;	/* its side */
	uint8_t		send_number, receive_number;
	unsigned int	frames_sent;
	/* Shown every frame, if set. */
	void		(*tap)(void *context, const void *frame, size_t len);
	void		*context;
};

/* Reads and answers one frame. @out gets the message, or else the frame. */
enum q921_news q921_read(struct q921 *link, struct octets *out);
void q921_send_frame(struct q921 *link, const void *frame, size_t len);
void q921_send(struct q921 *link, const void *message, size_t len);
void q921_reset(struct q921 *link);
/* Sends DISC, and refuses from then on. */
void q921_release(struct q921 *link);

#endif
