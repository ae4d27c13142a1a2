// SPDX-License-Identifier: GPL-2.0
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <linux/tcap_netlink.h>

#include "genl.h"
#include "genl_text.h"
#include "text.h"
#include "wait.h"

#define RECEIVE_SIZE	32768

union datagram {
	struct nlmsghdr header;
	struct nl_message msg;
	char bytes[RECEIVE_SIZE];
};

__thread struct nl_reply nl_reply;

static int family, monitor_group;

static int open_socket(void)
{
	int fd = (int)CHECK_CALL(socket(AF_NETLINK, SOCK_RAW, NETLINK_GENERIC)), on = 1;

	CHECK_CALL(setsockopt(fd, SOL_NETLINK, NETLINK_EXT_ACK, &on, sizeof(on)));
	CHECK_CALL(setsockopt(fd, SOL_NETLINK, NETLINK_CAP_ACK, &on, sizeof(on)));
	return fd;
}

static const struct nlattr *find_attr(const void *start, const char *end, int type)
{
	const struct nlattr *attr;

	for_each_attr(attr, start, end) {
		if ((attr->nla_type & NLA_TYPE_MASK) == type)
			return attr;
	}
	return NULL;
}

static uint32_t word_of(const struct nlattr *attr)
{
	CHECK(attr);
	return attr->nla_len == NLA_HDRLEN + 2 ? *(const uint16_t *)(attr + 1) :
						 *(const uint32_t *)(attr + 1);
}

static void find_family(void)
{
	struct nl_message request = {
		.header = { offsetof(struct nl_message, attrs), GENL_ID_CTRL, NLM_F_REQUEST },
		.genl = { CTRL_CMD_GETFAMILY, 1 },
	};
	const struct nlattr *groups;
	union datagram reply;
	int fd = open_socket();
	const char *end;

	nl_put(&request, CTRL_ATTR_FAMILY_NAME, TCAP_GENL_NAME, sizeof(TCAP_GENL_NAME));
	CHECK_CALL(send(fd, &request, request.header.nlmsg_len, 0));
	CHECK_CALL(recv(fd, &reply, sizeof(reply), 0));
	close(fd);
	if (reply.header.nlmsg_type == NLMSG_ERROR)
		fail("the module is not loaded");
	end = nl_end(&reply.header);
	groups = find_attr(reply.msg.attrs, end, CTRL_ATTR_MCAST_GROUPS);
	CHECK(groups);
	monitor_group = (int)word_of(find_attr(groups + 2, end, CTRL_ATTR_MCAST_GRP_ID));
	family = (int)word_of(find_attr(reply.msg.attrs, end, CTRL_ATTR_FAMILY_ID));
}

/* The attribute of the request, and not of a nest, that holds @offset. */
static int type_at(const struct nl_message *request, uint32_t offset)
{
	const struct nlattr *attr;

	for_each_attr(attr, request->attrs, nl_end(&request->header)) {
		if ((const char *)attr + attr->nla_len > (const char *)request + offset)
			return attr->nla_type & NLA_TYPE_MASK;
	}
	return 0;
}

/* An acknowledgment, or the end of a dump. */
static int read_outcome(const struct nl_message *request, const struct nlmsghdr *header)
{
	const char *start = (const char *)(header + 1) +
		(header->nlmsg_type == NLMSG_DONE ? sizeof(int) : sizeof(struct nlmsgerr));
	const struct nlattr *attr;
	int culprit = 0;

	for_each_attr(attr, start, nl_end(header)) {
		if (attr->nla_type == NLMSGERR_ATTR_MSG)
			snprintf(nl_reply.sentence, sizeof(nl_reply.sentence), "%s",
				 (const char *)(attr + 1));
		else if (attr->nla_type == NLMSGERR_ATTR_MISS_TYPE)
			culprit = (int)word_of(attr);
		else if (attr->nla_type == NLMSGERR_ATTR_OFFS ||
			 attr->nla_type == NLMSGERR_ATTR_MISS_NEST)
			culprit = type_at(request, word_of(attr));
	}
	if (culprit)
		snprintf(nl_reply.culprit, sizeof(nl_reply.culprit), "%s",
			 nl_keyword(request->genl.cmd, culprit));
	return -*(const int *)(header + 1);
}

static int read_replies(int fd, const struct nl_message *request, FILE *out)
{
	const struct nlmsghdr *header;
	union datagram reply;
	long len;

	for (;;) {
		len = recv(fd, &reply, sizeof(reply), 0);
		if (len < 0)
			return errno;
		for (header = &reply.header; len > 0; header = NLMSG_NEXT(header, len)) {
			if (header->nlmsg_type != family)
				return read_outcome(request, header);
			nl_print_line(out, (const struct nl_message *)header);
			nl_reply.lines++;
		}
	}
}

static __thread void (*send_hook)(bool before);

void nl_surround_send(void (*hook)(bool before))
{
	send_hook = hook;
}

static __thread void (*alter_hook)(struct nl_message *request);

void nl_alter_requests(void (*hook)(struct nl_message *request))
{
	alter_hook = hook;
}

static int send_request(int fd, const struct nl_message *request)
{
	int error;

	if (send_hook)
		send_hook(true);
	error = send(fd, request, request->header.nlmsg_len, 0) < 0 ? errno : 0;
	if (send_hook)
		send_hook(false);
	return error;
}

int nl_try(const char *fmt, ...)
{
	struct nl_message request;
	struct text line;
	int fd, error;
	size_t size;
	FILE *out;

	TEXT_FORMAT(&line, fmt);
	nl_parse_line(&request, line.s);
	if (!family)
		find_family();
	request.header.nlmsg_type = family;
	if (alter_hook)
		alter_hook(&request);

	free(nl_reply.text);
	nl_reply = (struct nl_reply){};
	out = open_memstream(&nl_reply.text, &size);
	fd = open_socket();
	error = send_request(fd, &request) ?: read_replies(fd, &request, out);
	close(fd);
	fclose(out);
	errno = error;
	return error ? -1 : 0;
}

const char *nl(const char *fmt, ...)
{
	struct text line;

	TEXT_FORMAT(&line, fmt);
	if (nl_try("%s", line.s))
		fail("%s: %m: %s", line.s, nl_reply.sentence);
	return nl_reply.text;
}

static bool has_words(const char *line, size_t len, const char *words)
{
	char *copy = strndup(line, len), pattern[256];
	bool all = true;

	for (int size; *words; words += size + !!words[size]) {
		bool absent = *words == '!';

		size = (int)strcspn(words, " ");
		snprintf(pattern, sizeof(pattern), "* %.*s *", size - absent, words + absent);
		all &= !size || absent == !!fnmatch(pattern, copy, 0);
	}
	free(copy);
	return all;
}

static unsigned int count_lines(const char *query, const char **first)
{
	size_t object = strcspn(query, " "), len;
	unsigned int count = 0;

	for (const char *line = nl("%.*s get", (int)object, query); *line; line += len + 1) {
		len = strcspn(line, "\n");
		if (has_words(line, len, query + object) && !count++ && first)
			*first = line;
	}
	return count;
}

static const char *first_line(const char *query, bool patient)
{
	int64_t start = now_ms();
	const char *line;

	while (!count_lines(query, &line)) {
		if (!patient || !keep_waiting(start))
			fail("no \"%s\" in:\n%.4000s", query, nl_reply.text);
	}
	return line;
}

unsigned int nl_count(const char *fmt, ...)
{
	struct text query;

	TEXT_FORMAT(&query, fmt);
	return count_lines(query.s, NULL);
}

void nl_check(const char *fmt, ...)
{
	struct text query;

	TEXT_FORMAT(&query, fmt);
	first_line(query.s, false);
}

void nl_await(const char *fmt, ...)
{
	struct text query;

	TEXT_FORMAT(&query, fmt);
	first_line(query.s, true);
}

uint64_t nl_number(const char *keyword, const char *fmt, ...)
{
	struct text query;
	const char *found;

	TEXT_FORMAT(&query, fmt);
	text_add(&query, " %s=*", keyword);
	found = first_line(query.s, false);
	found = strstr(found, str(" %s=", keyword));
	return strtoull(strchr(found, '=') + 1, NULL, 10);
}

uint64_t counter(const char *name)
{
	const char *pos = nl("stats get"), *word = str("=name=%s,value=", name);
	uint64_t sum = 0;

	if (!strstr(pos, word))
		fail("\"%s\" is not counted", name);
	while ((pos = strstr(pos, word))) {
		pos += strlen(word);
		sum += strtoull(pos, NULL, 10);
	}
	return sum;
}

void await_counter(const char *name, uint64_t value)
{
	int64_t start = now_ms();
	uint64_t seen;

	while ((seen = counter(name)) < value && keep_waiting(start))
		;
	check_equal((long long)value, (long long)seen, name);
}

int nl_monitor(void)
{
	struct sockaddr_nl any = { .nl_family = AF_NETLINK };
	int fd = open_socket();

	if (!family)
		find_family();
	CHECK_CALL(bind(fd, (struct sockaddr *)&any, sizeof(any)));
	return setsockopt(fd, SOL_NETLINK, NETLINK_ADD_MEMBERSHIP, &monitor_group,
			  sizeof(monitor_group)) ?: fd;
}

void nl_await_notice(int monitor, const char *fmt, ...)
{
	union datagram notice;
	struct text words;
	char line[4096];
	FILE *out;

	TEXT_FORMAT(&words, fmt);
	do {
		await_ready(monitor, POLLIN, words.s);
		CHECK_CALL(recv(monitor, &notice, sizeof(notice), 0));
		out = fmemopen(line, sizeof(line), "w");
		nl_print_line(out, &notice.msg);
		fclose(out);
	} while (!has_words(line, strlen(line), words.s));
}
