// SPDX-License-Identifier: GPL-2.0
/*
 * The exchange is a Begin with a context and a 64-octet invoke, and an End that
 * accepts the context and returns the parameter. A call, as in CAMEL, has four
 * Continues between the two, each with a class 4 invoke.
 */
#include <sys/epoll.h>

#include "exchange.h"

#define PARAMETER_SIZE	64
#define NUMBER_AT	2
#define CALL_MESSAGES	6

struct tcap_buf events[WINDOW_MAX], requests[WINDOW_MAX];

static const struct tcap_ident context = {
	.form = TCAP_CODE_OID, .oid_len = 7, .oid = { 4, 0, 0, 1, 0, 20, 3 },
};

/* A SEQUENCE that starts with the exchange's number. */
static uint8_t parameter[PARAMETER_SIZE] = {
	0x30, PARAMETER_SIZE - 2, [NUMBER_AT ... PARAMETER_SIZE - 1] = 0x5a,
};

static inline struct tcap_component *put_component(struct tcap_buf *buf,
						   const struct workload *load,
						   enum tcap_rec_type type, int id,
						   enum operation operation, const void *data)
{
	struct tcap_component *comp = tcap_put_component(buf, type, id, NULL, data, PARAMETER_SIZE);

	comp->code.form = load->ansi ? TCAP_CODE_PRIVATE : TCAP_CODE_INTEGER;
	comp->code.value = operation;
	return comp;
}

void build_begin(struct tcap_buf *buf, const struct workload *load, enum operation operation,
		 uint64_t number)
{
	struct tcap_component *invoke;

	memcpy(parameter + NUMBER_AT, &number, sizeof(number));
	tcap_start(buf, TCAP_BEGIN, 0);
	buf->msg.cookie = number;
	if (load->keep_to_link)
		tcap_put_number(buf, TCAP_REC_SLS, (number * PAIRS_MAX + load->pair) % 16);
	tcap_put_ident(buf, TCAP_REC_CONTEXT, &context);
	invoke = put_component(buf, load, TCAP_INVOKE, 1, operation, parameter);
	if (operation == OPERATION_HOLD)
		invoke->timeout_ms = TCAP_TIMEOUT_MAX;
}

/* The event's only component, which has a parameter of the right size. */
static const struct tcap_component *component_of(const struct tcap_buf *event,
						 enum tcap_rec_type type, const uint8_t **data)
{
	const struct tcap_rec *rec = tcap_find(event, type);
	size_t len = 0;

	if (rec)
		*data = tcap_parameter((const struct tcap_component *)rec, &len);
	if (len != PARAMETER_SIZE || tcap_next(event, rec))
		errx(EXIT_FAILURE, "a wrong %s, with reason %u and cause %u",
		     tcap_primitive_name(event->msg.type), event->msg.reason, event->msg.cause);
	return (const struct tcap_component *)rec;
}

static bool has_context(const struct tcap_buf *event)
{
	const struct tcap_rec *rec = tcap_find(event, TCAP_REC_CONTEXT);

	return rec && rec->len - rec->head == context.oid_len &&
	       !memcmp((const uint8_t *)rec + rec->head, context.oid, context.oid_len);
}

uint64_t verify_end(const struct tcap_buf *event, const struct workload *load)
{
	const uint8_t *data;
	const struct tcap_component *result = component_of(event, TCAP_RESULT, &data);

	memcpy(parameter + NUMBER_AT, &event->msg.cookie, sizeof(event->msg.cookie));
	if (event->msg.type != TCAP_END || result->invoke_id != 1 ||
	    (!load->camel && !has_context(event)) || memcmp(data, parameter, PARAMETER_SIZE))
		errx(EXIT_FAILURE, "a wrong reply");
	return event->msg.cookie;
}

void build_answer(const struct tcap_buf *event, struct tcap_buf *answer,
		  const struct workload *load)
{
	const uint8_t *data;
	const struct tcap_component *invoke = component_of(event, TCAP_INVOKE, &data);
	enum operation operation = invoke->code.value;
	int next = invoke->invoke_id + 1;
	struct tcap_component *own;

	if (operation == OPERATION_ECHO || next == CALL_MESSAGES) {
		tcap_start(answer, TCAP_END, event->msg.dialogue);
		put_component(answer, load, TCAP_RESULT, 1, operation, data);
		return;
	}
	tcap_start(answer, TCAP_CONTINUE, event->msg.dialogue);
	own = put_component(answer, load, TCAP_INVOKE, next, operation, data);
	if (operation == OPERATION_HOLD)
		own->timeout_ms = TCAP_TIMEOUT_MAX;
	else
		own->op_class = 4;
}

void send_requests(int fd, unsigned int count)
{
	int sent;

	for (struct tcap_buf *next = requests; count; next += sent, count -= sent) {
		sent = count == 1 ? tcap_send(fd, next, 0) ?: 1 :
				    tcap_send_batch(fd, next, count, 0);
		if (sent < 0)
			errx(EXIT_FAILURE, "sending: %s", tcap_strerror(sent));
	}
}

unsigned int receive_events(int fd, unsigned int window, int flags)
{
	/* As over bare SCTP, a lone receive does not ask for the sender's address. */
	int got = window == 1 ? tcap_recv(fd, events, flags | TCAP_NO_PEER) ?: 1 :
				tcap_recv_batch(fd, events, WINDOW_MAX, flags);

	if (got < 0)
		errx(EXIT_FAILURE, "receiving: %s", tcap_strerror(got));
	return got;
}

static struct mmsghdr *describe(struct tcap_buf *bufs, unsigned int count, bool filled)
{
	static struct mmsghdr headers[WINDOW_MAX];
	static struct iovec iovs[WINDOW_MAX];

	for (unsigned int i = 0; i < count; i++) {
		iovs[i] = (struct iovec){ bufs[i].bytes, filled ? bufs[i].len : TCAP_MSG_MAX };
		headers[i].msg_hdr = (struct msghdr){ .msg_iov = &iovs[i], .msg_iovlen = 1 };
	}
	return headers;
}

static void send_for(int fd, const struct workload *load, unsigned int count)
{
	if (!load->mmsg)
		send_requests(fd, count);
	else if (sendmmsg(fd, describe(requests, count, true), count, 0) != (int)count)
		err(EXIT_FAILURE, "sendmmsg");
}

static unsigned int receive_for(int fd, const struct workload *load, int flags)
{
	struct mmsghdr *headers;
	int got;

	if (!load->mmsg)
		return receive_events(fd, load->window, flags);
	headers = describe(events, WINDOW_MAX, false);
	got = recvmmsg(fd, headers, WINDOW_MAX, flags | MSG_WAITFORONE, NULL);
	if (got < 0)
		err(EXIT_FAILURE, "recvmmsg");
	for (int i = 0; i < got; i++)
		events[i].len = headers[i].msg_len;
	return got;
}

static int watch(int fd)
{
	struct epoll_event event = { EPOLLIN };
	int poller = epoll_create1(0);

	if (poller < 0 || epoll_ctl(poller, EPOLL_CTL_ADD, fd, &event))
		err(EXIT_FAILURE, "epoll");
	return poller;
}

/* The only Aborts are those of a client that closes with dialogues held. */
void serve_dialogues(const struct workload *load)
{
	int fd = load->server_socket ?: node_socket(load, SERVER);
	int poller = load->epoll ? watch(fd) : -1;
	unsigned int i, got, count;
	struct epoll_event ready;

	server_ready();
	for (;;) {
		if (load->epoll && epoll_wait(poller, &ready, 1, -1) != 1)
			err(EXIT_FAILURE, "epoll_wait");
		got = receive_for(fd, load, load->epoll ? MSG_DONTWAIT : 0);
		for (i = 0, count = 0; i < got; i++) {
			if (events[i].msg.type != TCAP_U_ABORT)
				build_answer(&events[i], &requests[count++], load);
		}
		send_for(fd, load, count);
	}
}

void measure_exchanges(int fd, const struct workload *load, struct outcome *outcome)
{
	enum operation operation = load->camel ? OPERATION_CALL : OPERATION_ECHO;
	unsigned int i, left, count = 0;
	struct meter meter;
	uint64_t number;

	for (meter_start(&meter, load, outcome); meter_is_running(&meter);) {
		for (left = meter_issue(&meter, &number); left; left--)
			build_begin(&requests[count++], load, operation, number++);
		send_for(fd, load, count);
		left = receive_for(fd, load, 0);
		for (i = 0, count = 0; i < left; i++) {
			if (load->camel && events[i].msg.type == TCAP_CONTINUE)
				build_answer(&events[i], &requests[count++], load);
			else
				meter_complete(&meter, verify_end(&events[i], load));
		}
	}
	meter_finish(&meter);
}

void exchange_once(int fd)
{
	static const struct workload plain = { &af_tcap, 1 };

	build_begin(requests, &plain, OPERATION_ECHO, 1);
	send_requests(fd, 1);
	receive_events(fd, 1, 0);
	verify_end(events, &plain);
}

static void drive(const struct workload *load, struct outcome *outcome)
{
	measure_exchanges(node_socket(load, CLIENT), load, outcome);
}

const struct protocol af_tcap = { serve_dialogues, drive };
