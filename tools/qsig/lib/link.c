// SPDX-License-Identifier: GPL-2.0

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "call.h"
#include "datalink.h"
#include "link.h"
#include "receive.h"
#include "restart.h"

#define CHANNELS_DEFAULT	0x7ffffffe
#define FCS_LEN			2

void link_report(struct qsig_link *link, enum qsig_event_type type, unsigned int value)
{
	pinx_report(link->pinx, &(struct qsig_event){ .type = type, .link = link, .value = value });
}

static void tap(struct qsig_link *link, bool sent, struct tcap_view frame)
{
	const struct qsig_callbacks *callbacks = &link->pinx->callbacks;

	pinx_count(link->pinx, sent ? COUNT_FRAMES_SENT : COUNT_FRAMES_RECEIVED);
	if (callbacks->tap)
		callbacks->tap(link, sent, frame.data, frame.len, callbacks->context);
}

/* A frame that the descriptor will not take is as good as lost, and Q.921 repeats it. */
static void transmit(struct qsig_link *link, struct tcap_view frame)
{
	size_t len = frame.len + (link->config.fcs ? FCS_LEN : 0);
	u8 padded[FRAME_MAX + FCS_LEN] = {};
	ssize_t written;

	memcpy(padded, frame.data, frame.len);
	written = link->is_socket ? send(link->fd, padded, len, MSG_NOSIGNAL) :
				    write(link->fd, padded, len);
	if (written == (ssize_t)len)
		tap(link, true, frame);
	else
		pinx_count(link->pinx, COUNT_FRAMES_UNSENT);
}

static void established(struct qsig_link *link)
{
	bool was_up = link->up;
	struct call *call, *next;

	link->up = true;
	timer_stop(&link->retry);
	if (was_up)
		pinx_count(link->pinx, COUNT_LINK_RESETS);
	else
		link_report(link, QSIG_EVENT_LINK_UP, 0);
	for (call = TAILQ_FIRST(&link->calls); call; call = next) {
		next = TAILQ_NEXT(call, node);
		call_link_established(call);
	}
}

static void released(struct qsig_link *link)
{
	bool was_up = link->up;
	struct call *call, *next;

	link->up = false;
	if (was_up) {
		pinx_count(link->pinx, COUNT_LINK_FAILURES);
		link_report(link, QSIG_EVENT_LINK_DOWN, 0);
	}
	for (call = TAILQ_FIRST(&link->calls); call; call = next) {
		next = TAILQ_NEXT(call, node);
		call_link_failed(call);
	}
	if (link->fd < 0)
		timer_stop(&link->retry);
	else if (was_up)
		datalink_establish(link->datalink);
	else
		timer_start(&link->retry, QSIG_TIMER_RETRY);
}

static void retry_expires(void *owner)
{
	struct qsig_link *link = owner;

	datalink_establish(link->datalink);
}

int qsig_link_add(struct qsig_pinx *pinx, const struct qsig_link_config *config,
		  struct qsig_link **added)
{
	static const struct datalink_user user = {
		.transmit = transmit,
		.established = established,
		.released = released,
		.received = receive_message,
	};
	struct qsig_link *link;

	if (config->side > QSIG_SIDE_B || config->channels & BIT(0))
		return -EINVAL;
	if (pinx->link_count == QSIG_LINKS_MAX)
		return -ENOSPC;
	link = calloc(1, sizeof(*link));
	if (!link)
		return -ENOMEM;
	link->datalink = datalink_new(pinx, link, &user, config->side);
	if (!link->datalink) {
		free(link);
		return -ENOMEM;
	}
	link->pinx = pinx;
	link->config = *config;
	if (!config->channels)
		link->config.channels = CHANNELS_DEFAULT;
	link->fd = -1;
	TAILQ_INIT(&link->calls);
	timer_init(&link->retry, pinx, retry_expires, link);
	restart_init(link);
	pinx->links[pinx->link_count++] = link;
	*added = link;
	return 0;
}

void link_free(struct qsig_link *link)
{
	while (!TAILQ_EMPTY(&link->calls))
		call_release(TAILQ_FIRST(&link->calls));
	timer_stop(&link->retry);
	timer_stop(&link->restart.t316);
	datalink_free(link->datalink);
	free(link);
}

void *qsig_link_context(const struct qsig_link *link)
{
	return link->config.context;
}

bool qsig_link_is_up(const struct qsig_link *link)
{
	return link->up;
}

/* 0 if it is not a socket. */
static int socket_type(int fd)
{
	socklen_t len = sizeof(int);
	int type;

	return getsockopt(fd, SOL_SOCKET, SO_TYPE, &type, &len) ? 0 : type;
}

int qsig_check_descriptor(int fd)
{
	struct stat status;

	if (fstat(fd, &status))
		return -errno;
	if (S_ISSOCK(status.st_mode))
		return socket_type(fd) == SOCK_STREAM ? -EPROTOTYPE : 0;
	return S_ISCHR(status.st_mode) && !isatty(fd) ? 0 : -EPROTOTYPE;
}

int qsig_link_attach(struct qsig_link *link, int fd)
{
	int err = fd < 0 ? 0 : qsig_check_descriptor(fd);

	if (err)
		return err;
	if (fd >= 0 && fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) | O_NONBLOCK))
		return -errno;
	if (link->fd >= 0) {
		link->fd = -1;
		datalink_abandon(link->datalink);
		released(link);
	}
	if (fd >= 0) {
		link->fd = fd;
		link->is_socket = socket_type(fd);
		datalink_establish(link->datalink);
	}
	return 0;
}

/* On a socket, a read of nothing may also be an empty frame. */
static bool has_ended(const struct qsig_link *link)
{
	struct pollfd hangup = { link->fd, POLLRDHUP };

	return !link->is_socket || poll(&hangup, 1, 0) > 0;
}

int qsig_link_input(struct qsig_link *link)
{
	/* One more than fits, so that a frame that is too long shows. */
	u8 frame[FRAME_MAX + FCS_LEN + 1];
	int result = 1;
	ssize_t len;

	if (link->fd < 0)
		return -EBADF;
	len = read(link->fd, frame, sizeof(frame));
	if (len < 0 && (errno == EAGAIN || errno == EINTR))
		return 0;
	if (len < 0 || (!len && has_ended(link))) {
		result = len < 0 ? -errno : -EPIPE;
		qsig_link_attach(link, -1);
	} else {
		if (link->config.fcs)
			len = len < FCS_LEN ? 0 : len - FCS_LEN;
		tap(link, false, tcap_view(frame, frame + len));
		datalink_input(link->datalink, tcap_view(frame, frame + len));
	}
	pinx_dispatch(link->pinx);
	return result;
}

bool link_is_congested(const struct qsig_link *link)
{
	return datalink_backlog(link->datalink) >= QSIG_BACKLOG_MAX;
}

void link_send_encoded(struct qsig_link *link, const struct encoded *encoded)
{
	struct tcap_view octets = { encoded->data, encoded->len };
	bool queued = link->fd >= 0 && datalink_send(link->datalink, octets);

	pinx_count(link->pinx, queued ? COUNT_MESSAGES_SENT : COUNT_MESSAGES_UNSENT);
}

void link_send(struct qsig_link *link, struct reference reference, const struct message *message)
{
	struct encoded encoded;

	message_encode(message, reference, &encoded);
	link_send_encoded(link, &encoded);
}

void link_send_status(struct qsig_link *link, struct reference reference, unsigned int state,
		      struct field cause)
{
	const u8 octet = state;
	struct message status;

	message_init(&status, MSG_STATUS);
	message_add(&status, IE_CAUSE, field_view(&cause));
	message_add(&status, IE_CALL_STATE, (struct tcap_view){ &octet, 1 });
	link_send(link, reference, &status);
}

void link_refuse(struct qsig_link *link, struct reference reference, struct field cause)
{
	struct message refusal;

	message_init(&refusal, MSG_RELEASE_COMPLETE);
	message_add(&refusal, IE_CAUSE, field_view(&cause));
	link_send(link, reference, &refusal);
}

u32 link_free_channels(const struct qsig_link *link)
{
	u32 channels = link->config.channels & ~restart_channels(link);
	const struct call *call;

	TAILQ_FOREACH(call, &link->calls, node)
		channels &= ~BIT(call->info.channel);
	return channels;
}

unsigned int link_pick_channel(const struct qsig_link *link, u32 channels)
{
	if (!channels)
		return 0;
	if (link->config.side == QSIG_SIDE_A)
		return __builtin_ctz(channels);
	return QSIG_CHANNEL_MAX - __builtin_clz(channels);
}
