// SPDX-License-Identifier: MIT
/* Taking a socket over from a predecessor. */
#include <stdbool.h>
#include <strings.h>

#include <tcap/tcap.h>

static bool is_same_name(const struct sockaddr_tcap *bound, const char *network,
			 const struct tcap_addr *addr)
{
	const struct tcap_addr *own = &bound->stcap_addr;

	return (!network || !*network || !strcasecmp(network, bound->stcap_network)) &&
	       own->ssn == addr->ssn && !((own->flags ^ addr->flags) & TCAP_ADDR_PC) &&
	       (!(own->flags & TCAP_ADDR_PC) || own->pc == addr->pc) &&
	       !strncasecmp(own->digits, addr->digits, TCAP_DIGITS_MAX);
}

/* A predecessor may have died between any two steps, so each can be taken again. */
int tcap_resume(int fd, const char *network, const struct tcap_addr *addr, __u32 absence_ms)
{
	struct sockaddr_tcap bound = {};
	socklen_t len = sizeof(bound);
	int error;

	if (getsockname(fd, (struct sockaddr *)&bound, &len))
		return -errno;
	if (bound.stcap_addr.ssn)
		error = is_same_name(&bound, network, addr) ? 0 : -EISCONN;
	else
		error = tcap_bind(fd, network, addr);
	return error ?: tcap_set_option(fd, TCAP_RESTART, absence_ms) ?:
	       tcap_set_option(fd, TCAP_RESUME, 1);
}

/* An event that went with its dialogue is as good as settled. */
int tcap_settle(int fd, const struct tcap_buf *event)
{
	const struct {
		struct tcap_msg msg;
		struct tcap_rec_value serial;
	} request = {
		.msg = { .head = sizeof(request.msg), .type = TCAP_LOCAL },
		.serial = {
			{ sizeof(request.serial), TCAP_REC_SERIAL, sizeof(request.serial) },
			tcap_get_number(event, TCAP_REC_SERIAL),
		},
	};

	if (!request.serial.value || send(fd, &request, sizeof(request), 0) >= 0)
		return 0;
	return errno == EALREADY ? 0 : -errno;
}

static int describe(int fd, enum tcap_sockopt option, __u64 dialogue, struct tcap_buf *buf)
{
	socklen_t len = sizeof(buf->bytes);

	tcap_start(buf, TCAP_DESCRIPTION, dialogue);
	if (getsockopt(fd, SOL_TCAP, option, buf->bytes, &len))
		return -errno;
	buf->len = len;
	return 0;
}

int tcap_describe(int fd, __u64 dialogue, struct tcap_buf *buf)
{
	return describe(fd, TCAP_DESCRIBE, dialogue, buf);
}

int tcap_describe_next(int fd, __u64 dialogue, struct tcap_buf *buf)
{
	return describe(fd, TCAP_DESCRIBE_NEXT, dialogue, buf);
}
