// SPDX-License-Identifier: GPL-2.0
#include <netlink/genl/ctrl.h>
#include <netlink/genl/genl.h>

#include "kernel.h"
#include "tcapctl/failure.h"

#define DATAGRAM_MAX	32768
#define SOCKET_BUFFER	(4 << 20)
#define HEADERS_SIZE	(NLMSG_HDRLEN + GENL_HDRLEN)

/* One round of requests and replies. */
struct exchange {
	const struct request *requests;
	unsigned int count;
	uint32_t first_seq;
	kernel_reader reader;
	void *context;
	unsigned int failed;
	int error;
	bool done;
};

void kernel_close(struct kernel *kernel)
{
	nl_socket_free(kernel->sock);
	kernel->sock = NULL;
}

static int kernel_open(struct kernel *kernel)
{
	const int on = 1, size = SOCKET_BUFFER;
	int fd, err;

	if (kernel->sock)
		return 0;
	kernel->sock = must(nl_socket_alloc());
	err = genl_connect(kernel->sock);
	kernel->family = err ?: genl_ctrl_resolve(kernel->sock, TCAP_GENL_NAME);
	if (kernel->family < 0) {
		kernel_close(kernel);
		if (kernel->family != -NLE_OBJ_NOTFOUND)
			return complain(EIO, "generic netlink: %s", nl_geterror(kernel->family));
		return complain(EAFNOSUPPORT, "the module is not loaded; try \"modprobe tcap\"");
	}
	fd = nl_socket_get_fd(kernel->sock);
	setsockopt(fd, SOL_NETLINK, NETLINK_EXT_ACK, &on, sizeof(on));
	setsockopt(fd, SOL_NETLINK, NETLINK_CAP_ACK, &on, sizeof(on));
	nl_socket_set_buffer_size(kernel->sock, size, size);
	setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &size, sizeof(size));
	nl_socket_set_msg_buf_size(kernel->sock, DATAGRAM_MAX);
	nl_socket_disable_msg_peek(kernel->sock);
	return 0;
}

/* The attribute of the request in which the octet at @offset lies. */
static const struct field *field_at(const struct view *object, uint32_t offset)
{
	const struct nlattr *attr;
	int left;

	nla_for_each_attr(attr, object->attrs.head, object->attrs.len, left)
		if (offset < (uint32_t)(HEADERS_SIZE + object->attrs.len - left + attr->nla_len))
			return field_by_attr(object->kind->fields, nla_type(attr));
	return NULL;
}

static void name_argument(const struct view *object, struct attrs ack)
{
	uint32_t offset = attrs_number(ack, NLMSGERR_ATTR_OFFS, 0);
	const struct field *field = offset ? field_at(object, offset) : NULL;
	const char *text = attrs_string(ack, NLMSGERR_ATTR_MSG);
	char values[TCAP_TEXT_SIZE];
	size_t len;

	/* The caller names the object. */
	if (!field || field->flags & FIELD_LEADING)
		return;
	view_values(object, field->attr, values);
	len = strlen(field->keyword);
	if (!strncmp(text, field->keyword, len) && text[len] == ' ')
		failure_set(false, "%s \"%s\"%s", field->keyword, values, text + len);
	else
		failure_locate("%s \"%s\"", field->keyword, values);
}

static const char *plain_reason(int error)
{
	switch (error) {
	case EPERM:
		return "not permitted: this needs CAP_NET_ADMIN";
	case EEXIST:
		return "it exists already";
	case EOPNOTSUPP:
		return "the module that is loaded is too old for this";
	case ENOENT:
		return "it does not exist";
	default:
		return strerror(error);
	}
}

/* Both NLMSG_ERROR and NLMSG_DONE start with an error, and may explain it. */
static void take_verdict(struct exchange *x, struct nlmsghdr *header, unsigned int index)
{
	int size = header->nlmsg_type == NLMSG_ERROR ? sizeof(struct nlmsgerr) : sizeof(int);
	int error = *(const int *)nlmsg_data(header);
	struct attrs ack = {};
	const char *text;

	x->done = index == x->count - 1;
	if (error >= 0 || x->error)
		return;
	if (header->nlmsg_flags & NLM_F_ACK_TLVS)
		ack = (struct attrs){ nlmsg_attrdata(header, size), nlmsg_attrlen(header, size) };
	text = attrs_string(ack, NLMSGERR_ATTR_MSG);
	x->error = complain(-error, "%s", *text ? text : plain_reason(-error));
	x->failed = index;
	if (x->requests[index].object.kind)
		name_argument(&x->requests[index].object, ack);
}

static void take_message(struct exchange *x, struct nlmsghdr *header)
{
	unsigned int index = header->nlmsg_seq - x->first_seq;
	const struct genlmsghdr *genl = nlmsg_data(header);

	if (x->count && index >= x->count)
		return;
	if (x->count && (header->nlmsg_type == NLMSG_ERROR || header->nlmsg_type == NLMSG_DONE))
		take_verdict(x, header, index);
	else if (header->nlmsg_type >= NLMSG_MIN_TYPE && x->reader && !x->error)
		x->error = x->reader(x->context, genl->cmd, (struct attrs){
			genlmsg_attrdata(genl, 0), genlmsg_attrlen(genl, 0) });
}

static int receive(struct kernel *kernel, struct exchange *x)
{
	unsigned char *datagram = NULL;
	struct sockaddr_nl sender;
	struct nlmsghdr *header;
	int len;

	len = nl_recv(kernel->sock, &sender, &datagram, NULL);
	if (len == -NLE_NOMEM)
		return complain(ENOBUFS, "messages from the module were lost");
	if (len <= 0)
		return complain(EIO, "reading from the module: %s", nl_geterror(len));
	/* Any process with CAP_NET_ADMIN can write to this socket. */
	if (!sender.nl_pid)
		for (header = (void *)datagram; nlmsg_ok(header, len);
		     header = nlmsg_next(header, &len))
			take_message(x, header);
	free(datagram);
	return 0;
}

static size_t request_size(const struct request *request)
{
	return HEADERS_SIZE + request->object.attrs.len +
	       (request->transaction ? nla_total_size(sizeof(request->transaction)) : 0);
}

static void put_transaction(struct nlattr *attr, uint32_t transaction)
{
	*attr = (struct nlattr){ nla_attr_size(sizeof(transaction)), TCAP_A_SCREEN_TRANSACTION };
	memcpy(nla_data(attr), &transaction, sizeof(transaction));
}

/* Errors are reported unasked, so only the last request wants an acknowledgment. */
static int transmit(struct kernel *kernel, struct exchange *x)
{
	unsigned int i;
	size_t size = 0;
	char *batch;
	int err;

	for (i = 0; i < x->count; i++)
		size += request_size(&x->requests[i]);
	batch = must(malloc(size + 1));
	for (i = 0, size = 0; i < x->count; i++) {
		const struct request *request = &x->requests[i];
		struct nlmsghdr *header = (struct nlmsghdr *)(batch + size);
		struct attrs attrs = request->object.attrs;

		*header = (struct nlmsghdr){
			request_size(request), kernel->family,
			NLM_F_REQUEST | request->flags | (i == x->count - 1 ? NLM_F_ACK : 0),
			nl_socket_use_seq(kernel->sock),
		};
		if (!i)
			x->first_seq = header->nlmsg_seq;
		*(struct genlmsghdr *)(header + 1) =
			(struct genlmsghdr){ request->cmd, TCAP_GENL_VERSION };
		if (attrs.len)
			memcpy(batch + size + HEADERS_SIZE, attrs.head, attrs.len);
		if (request->transaction)
			put_transaction((struct nlattr *)(batch + size + HEADERS_SIZE + attrs.len),
					request->transaction);
		size += header->nlmsg_len;
	}
	err = nl_sendto(kernel->sock, batch, size);
	free(batch);
	return err < 0 ? complain(EIO, "writing to the module: %s", nl_geterror(err)) : 0;
}

static int exchange(struct kernel *kernel, struct exchange *x)
{
	int err = kernel_open(kernel) ?: transmit(kernel, x);

	while (!err && !x->done)
		err = receive(kernel, x);
	return err ?: x->error;
}

int kernel_change(struct kernel *kernel, const struct request *requests, unsigned int count,
		  unsigned int *failed)
{
	struct exchange x = { requests, count };
	int err = exchange(kernel, &x);

	if (failed)
		*failed = x.failed;
	return err;
}

int kernel_dump(struct kernel *kernel, uint8_t cmd, kernel_reader reader, void *context)
{
	struct request request = { .cmd = cmd, .flags = NLM_F_DUMP };
	struct exchange x = { &request, 1, .reader = reader, context };

	return exchange(kernel, &x);
}

int kernel_subscribe(struct kernel *kernel)
{
	int group, err = kernel_open(kernel);

	if (err)
		return err;
	group = genl_ctrl_resolve_grp(kernel->sock, TCAP_GENL_NAME, TCAP_GENL_MONITOR);
	err = group < 0 ? group : nl_socket_add_membership(kernel->sock, group);
	if (err)
		return complain(EIO, "cannot follow the module's events: %s", nl_geterror(err));
	return nl_socket_get_fd(kernel->sock);
}

int kernel_receive(struct kernel *kernel, kernel_reader reader, void *context)
{
	struct exchange x = { .reader = reader, context };

	return receive(kernel, &x) ?: x.error;
}
