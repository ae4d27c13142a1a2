// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <netinet/in.h>
#include <string.h>
#include <unistd.h>

#include <linux/sctp.h>

#include "association.h"
#include "conform/util.h"

#define M3UA_PPID	3
#define M3UA_HEADER_LEN	8
#define SERVICE_SCCP	3
#define DATA_STREAM	1
#define STACK_PORT	2905	/* as the capture shows them */
#define PEER_PORT	2906

/* Class and type. */
enum m3ua_message {
	ERROR = 0x0000, NOTIFY = 0x0001, DATA = 0x0101, AVAILABLE = 0x0202, AUDIT = 0x0203,
	ASP_UP = 0x0301, ASP_DOWN = 0x0302, BEAT = 0x0303, ASP_UP_ACK = 0x0304,
	ASP_DOWN_ACK = 0x0305, BEAT_ACK = 0x0306, ASP_ACTIVE = 0x0401, ASP_INACTIVE = 0x0402,
	ASP_ACTIVE_ACK = 0x0403, ASP_INACTIVE_ACK = 0x0404,
};

enum m3ua_tag {
	ROUTING_CONTEXT = 0x0006, ERROR_CODE = 0x000c, STATUS = 0x000d, PROTOCOL_DATA = 0x0210,
};

/* With the status type "AS state change". */
enum as_status { AS_INACTIVE = 0x00010002, AS_ACTIVE = 0x00010003 };

static __printf(2, 3) bool fail(struct association *association, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(association->error, sizeof(association->error), format, args);
	va_end(args);
	association_close(association);
	return false;
}

int poll_until(struct pollfd *entries, size_t count, int64_t deadline)
{
	int64_t left;
	int ready;

	do {
		left = deadline - monotonic_ms();
		ready = poll(entries, count, left < 0 ? 0 : left > INT32_MAX ? INT32_MAX : left);
	} while (!ready && left > 0);
	return ready;
}

static bool is_ready(int fd, short events, int64_t deadline)
{
	int ready;

	do
		ready = poll_until(&(struct pollfd){ fd, events }, 1, deadline);
	while (ready < 0 && errno == EINTR);
	return ready > 0;
}

static void pad(struct octets *octets)
{
	octets_put_number(octets, 0, -octets->len % 4);
}

static uint32_t crc32c(struct view view)
{
	uint32_t crc = UINT32_MAX;
	size_t bit;

	for (bit = 0; bit < 8 * view.len; bit++)
		crc = crc >> 1 ^ ((crc ^ view.data[bit / 8] >> bit % 8) & 1 ? 0x82f63b78 : 0);
	return ~crc;
}

/* An SCTP packet with the message as its one DATA chunk. */
static void capture(struct association *association, bool received, struct view message)
{
	uint32_t sequence, checksum;
	struct octets frame;

	if (!association->result || !association->result->capture)
		return;
	sequence = association->frames[received]++;
	octets_clear(&frame);
	octets_put_number(&frame, received ? STACK_PORT : PEER_PORT, 2);
	octets_put_number(&frame, received ? PEER_PORT : STACK_PORT, 2);
	octets_put_number(&frame, 1 + received, 4);		/* verification tag */
	octets_put_number(&frame, 0, 4);
	octets_put_number(&frame, 0x0003, 2);			/* DATA, in one piece */
	octets_put_number(&frame, 16 + message.len, 2);
	octets_put_number(&frame, sequence, 4);
	octets_put_number(&frame, DATA_STREAM, 2);
	octets_put_number(&frame, sequence, 2);
	octets_put_number(&frame, M3UA_PPID, 4);
	octets_put(&frame, message);
	pad(&frame);
	checksum = htole32(crc32c(octets_view(&frame)));
	memcpy(frame.data + 8, &checksum, sizeof(checksum));
	result_packet(association->result, frame.data, frame.len);
}

void association_capture_received(struct association *association)
{
	capture(association, true, octets_view(&association->received));
}

static bool send_message(struct association *association, enum m3ua_message type,
			 struct view parameters, bool captured)
{
	struct sctp_sndinfo info = {
		.snd_sid = type == DATA ? DATA_STREAM : 0,
		.snd_ppid = htonl(M3UA_PPID),
	};
	union {
		char		space[CMSG_SPACE(sizeof(info))];
		struct cmsghdr	option;
	} control = {};
	struct octets message;
	struct iovec data = { message.data };
	struct msghdr header = {
		.msg_iov = &data,
		.msg_iovlen = 1,
		.msg_control = &control,
		.msg_controllen = sizeof(control),
	};

	if (association->fd < 0)
		return false;
	control.option = (struct cmsghdr){ CMSG_LEN(sizeof(info)), IPPROTO_SCTP, SCTP_SNDINFO };
	memcpy(CMSG_DATA(&control.option), &info, sizeof(info));
	octets_clear(&message);
	octets_put_number(&message, 1 << 24 | type, 4);
	octets_put_number(&message, M3UA_HEADER_LEN + parameters.len, 4);
	octets_put(&message, parameters);
	data.iov_len = message.len;
	if (captured)
		capture(association, false, octets_view(&message));
	return sendmsg(association->fd, &header, MSG_NOSIGNAL) >= 0 ||
	       fail(association, "cannot send over SCTP: %s", strerror(errno));
}

static void start_parameters(const struct association *association, struct octets *parameters)
{
	octets_clear(parameters);
	if (association->routing_context == NO_ROUTING_CONTEXT)
		return;
	octets_put_number(parameters, ROUTING_CONTEXT << 16 | 8, 4);
	octets_put_number(parameters, association->routing_context, 4);
}

bool association_send(struct association *association, const struct transfer *transfer,
		      bool captured)
{
	struct octets parameters;

	start_parameters(association, &parameters);
	octets_put_number(&parameters, PROTOCOL_DATA, 2);
	octets_put_number(&parameters, 16 + transfer->data.len, 2);
	octets_put_number(&parameters, transfer->opc, 4);
	octets_put_number(&parameters, transfer->dpc, 4);
	octets_put_number(&parameters, SERVICE_SCCP << 8 | association->network_indicator, 2);
	octets_put_number(&parameters, transfer->sls, 2);
	octets_put(&parameters, transfer->data);
	pad(&parameters);
	return send_message(association, DATA, octets_view(&parameters), captured);
}

static bool find_parameter(struct view parameters, enum m3ua_tag wanted, struct view *value)
{
	struct view padding;
	uint32_t tag, len;

	while (view_take_number(&parameters, 2, &tag) && view_take_number(&parameters, 2, &len) &&
	       len >= 4 && view_take(&parameters, len - 4, value)) {
		if (tag == wanted)
			return true;
		view_take(&parameters, -len % 4, &padding);
	}
	return false;
}

static bool notify(struct association *association, enum as_status status)
{
	struct octets parameters, context;

	octets_clear(&parameters);
	octets_put_number(&parameters, STATUS << 16 | 8, 4);
	octets_put_number(&parameters, status, 4);
	start_parameters(association, &context);
	octets_put(&parameters, octets_view(&context));
	return send_message(association, NOTIFY, octets_view(&parameters), false);
}

/* Without a routing context of its own, a gateway takes the ASP's. */
static bool activate(struct association *association, struct view parameters)
{
	struct view value;
	uint32_t context;

	if (find_parameter(parameters, ROUTING_CONTEXT, &value) &&
	    view_take_number(&value, 4, &context)) {
		if (association->routing_context == NO_ROUTING_CONTEXT)
			association->routing_context = context;
		if (association->routing_context != context)
			return fail(association, "the stack activates routing context %u", context);
	}
	return send_message(association, ASP_ACTIVE_ACK, parameters, false) &&
	       notify(association, AS_ACTIVE);
}

/* A gateway grants all that its ASP asks. */
static bool serve(struct association *association, uint32_t type, struct view parameters)
{
	switch (type) {
	case ASP_UP:
		return send_message(association, ASP_UP_ACK, (struct view){}, false) &&
		       notify(association, AS_INACTIVE);
	case ASP_ACTIVE:
		return activate(association, parameters);
	case ASP_INACTIVE:
		return send_message(association, ASP_INACTIVE_ACK, parameters, false);
	case ASP_DOWN:
		return send_message(association, ASP_DOWN_ACK, (struct view){}, false);
	case AUDIT:
		return send_message(association, AVAILABLE, parameters, false);
	default:
		return true;
	}
}

static bool read_message(struct association *association, uint32_t *type, struct view *parameters)
{
	struct iovec data = { association->received.data, OCTETS_MAX };
	struct msghdr header = { .msg_iov = &data, .msg_iovlen = 1 };
	ssize_t len = recvmsg(association->fd, &header, 0);
	uint32_t version, claimed, code = 0;
	struct view value;

	if (len <= 0)
		return fail(association, "the association was lost: %s",
			    len ? strerror(errno) : "the other side closed it");
	association->received.len = len;
	*parameters = octets_view(&association->received);
	if (!(header.msg_flags & MSG_EOR) || !view_take_number(parameters, 2, &version) ||
	    !view_take_number(parameters, 2, type) || !view_take_number(parameters, 4, &claimed) ||
	    version >> 8 != 1 || claimed < len || claimed > len + 3)
		return fail(association, "the other side sent something that is not M3UA");
	if (*type == BEAT)
		return send_message(association, BEAT_ACK, *parameters, false);
	if (*type != ERROR)
		return association->listener < 0 || serve(association, *type, *parameters);
	if (find_parameter(*parameters, ERROR_CODE, &value))
		view_take_number(&value, 4, &code);
	return fail(association, "the other side sent M3UA Error 0x%02x", code);
}

/* Other messages are passed over. */
static enum arrival await(struct association *association, enum m3ua_message wanted,
			  int64_t deadline, struct view *parameters)
{
	uint32_t type = ERROR;

	if (association->fd < 0)
		return ARRIVAL_FAILURE;
	while (is_ready(association->fd, POLLIN, deadline)) {
		if (!read_message(association, &type, parameters))
			return ARRIVAL_FAILURE;
		if (type == wanted)
			return ARRIVAL_MESSAGE;
		if (monotonic_ms() > deadline)
			break;
	}
	return ARRIVAL_NONE;
}

enum arrival association_receive(struct association *association, int64_t deadline,
				 struct transfer *transfer)
{
	struct view *data = &transfer->data, parameters;
	enum arrival arrival = await(association, DATA, deadline, &parameters);
	uint32_t service;

	if (arrival != ARRIVAL_MESSAGE)
		return arrival;
	if (find_parameter(parameters, PROTOCOL_DATA, data) &&
	    view_take_number(data, 4, &transfer->opc) &&
	    view_take_number(data, 4, &transfer->dpc) &&
	    view_take_number(data, 4, &service) && service >> 24 == SERVICE_SCCP) {
		transfer->sls = service;
		return ARRIVAL_MESSAGE;
	}
	fail(association, "the other side sent M3UA DATA without SCCP in it");
	return ARRIVAL_FAILURE;
}

static bool request(struct association *association, enum m3ua_message type,
		    struct view parameters, int64_t deadline)
{
	enum arrival arrival;

	if (!send_message(association, type, parameters, false))
		return false;
	arrival = await(association, type == ASP_UP ? ASP_UP_ACK : ASP_ACTIVE_ACK, deadline,
			&parameters);
	if (arrival == ARRIVAL_NONE)
		return fail(association, "no answer to ASP %s", type == ASP_UP ? "Up" : "Active");
	return arrival == ARRIVAL_MESSAGE;
}

/* One stream for data keeps all that the stack sends in order. */
static bool make_socket(struct association *association, int family)
{
	struct sctp_initmsg streams = { DATA_STREAM + 1, DATA_STREAM + 1 };
	int fd = socket(family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, IPPROTO_SCTP);
	const struct addrinfo *local = association->local;
	int on = 1;

	association->fd = fd;
	if (fd < 0 || setsockopt(fd, IPPROTO_SCTP, SCTP_INITMSG, &streams, sizeof(streams)) ||
	    setsockopt(fd, IPPROTO_SCTP, SCTP_NODELAY, &on, sizeof(on)) ||
	    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof(on)))
		return fail(association, "no SCTP socket: %s", strerror(errno));
	return !local || !bind(fd, local->ai_addr, local->ai_addrlen) ||
	       fail(association, "cannot bind the local address: %s", strerror(errno));
}

static bool connect_sctp(struct association *association, int64_t deadline)
{
	const struct addrinfo *remote = association->remote;
	int err = ETIMEDOUT;

	if (!make_socket(association, remote->ai_family))
		return false;
	if (connect(association->fd, remote->ai_addr, remote->ai_addrlen) && errno != EINPROGRESS)
		err = errno;
	else if (is_ready(association->fd, POLLOUT, deadline))
		getsockopt(association->fd, SOL_SOCKET, SO_ERROR, &err,
			   &(socklen_t){ sizeof(err) });
	return !err || fail(association, "cannot connect over SCTP: %s", strerror(err));
}

bool association_listen(struct association *association)
{
	if (!make_socket(association, association->local->ai_family))
		return false;
	if (listen(association->fd, 1))
		return fail(association, "cannot listen: %s", strerror(errno));
	association->listener = association->fd;
	association->fd = -1;
	return true;
}

static bool is_from(const struct sockaddr_storage *from, const struct addrinfo *wanted)
{
	const struct sockaddr_in6 *a6 = (const void *)from, *b6 = (const void *)wanted->ai_addr;
	const struct sockaddr_in *a4 = (const void *)from, *b4 = (const void *)wanted->ai_addr;

	if (from->ss_family != wanted->ai_family)
		return false;
	if (from->ss_family == AF_INET)
		return a4->sin_addr.s_addr == b4->sin_addr.s_addr &&
		       (!b4->sin_port || a4->sin_port == b4->sin_port);
	return IN6_ARE_ADDR_EQUAL(&a6->sin6_addr, &b6->sin6_addr) &&
	       (!b6->sin6_port || a6->sin6_port == b6->sin6_port);
}

static bool await_asp(struct association *association, int64_t deadline)
{
	struct sockaddr_storage from;
	struct view parameters;
	enum arrival arrival;

	memset(&from, 0, sizeof(from));
	while (association->fd < 0) {
		if (monotonic_ms() > deadline || !is_ready(association->listener, POLLIN, deadline))
			return fail(association, "the stack has not connected");
		association->fd = accept4(association->listener, (struct sockaddr *)&from,
					  &(socklen_t){ sizeof(from) },
					  SOCK_CLOEXEC | SOCK_NONBLOCK);
		if (association->fd >= 0 && !is_from(&from, association->remote))
			association_close(association);
	}
	arrival = await(association, ASP_ACTIVE, deadline, &parameters);
	if (arrival == ARRIVAL_NONE)
		return fail(association, "the stack has sent no ASP Active");
	return arrival == ARRIVAL_MESSAGE;
}

bool association_open(struct association *association, int64_t deadline)
{
	struct octets context;

	if (association->listener >= 0)
		return await_asp(association, deadline);
	start_parameters(association, &context);
	return connect_sctp(association, deadline) &&
	       request(association, ASP_UP, (struct view){}, deadline) &&
	       request(association, ASP_ACTIVE, octets_view(&context), deadline);
}

void association_close(struct association *association)
{
	if (association->fd >= 0)
		close(association->fd);
	association->fd = -1;
}
