// SPDX-License-Identifier: GPL-2.0
/* A bad request gets its errno, sends nothing and changes nothing. */

#include <sys/mman.h>

#include "kernel/test.h"

#define BEGIN	"begin " TO_PEER

struct refusal {
	int error;
	const char *request;
};

/* Each row has invoke 7 put in front, which must not be left behind. */
static void check_refusals(int fd, struct peer *peer, const char *invoke,
			   const struct refusal *row)
{
	for (; row->error; row++) {
		int head = (int)strcspn(row->request, ";");
		bool takes_invoke = !strncmp(row->request, "continue", 8);

		check_context("%s", row->request);
		build_request(&last_request, "%.*s cookie=9 %s%s", head, row->request,
			      takes_invoke ? invoke : "", row->request + head);
		CHECK_ERRNO(row->error, try_send(fd, &last_request, MSG_DONTWAIT));
	}
	check_context("afterwards");
	peer_sync(peer);
	CHECK_EQ(1, open_dialogues(fd));
	nl_check("dialogue handle=2 state=active !invocation=*");
	request(fd, "continue 2 %s", invoke);
	peer_read_tcap(peer);
	request(fd, "begin 1 " TO_PEER);
	nl("dialogue del socket=1 handle=2");
	expect(fd, "p-abort 2 reason=operator final local");
}

NODE_TEST(itu_requests)
{
	static const struct refusal rows[] = {
		{ EINVAL, "p-abort 2" },
		{ EINVAL, BEGIN " final" },
		{ EINVAL, "begin to=pc=1,ssn=1" },
		{ EINVAL, "begin to=other/pc=1,ssn=8" },
		{ EINVAL, BEGIN " reserved=1" },
		{ EINVAL, BEGIN " reserved2=1" },
		{ EINVAL, BEGIN " cause=1" },
		{ EINVAL, BEGIN " reason=refused" },
		{ EINVAL, BEGIN " importance=1" },
		{ EINVAL, BEGIN " prearranged" },
		{ EINVAL, BEGIN "; context 1.2; context 1.2" },
		{ EINVAL, BEGIN "; 1 00000000" },
		{ EINVAL, "begin to=pc=1,ssn=8,ri=gt" },
		{ EINVAL, "uni " TO_PEER },
		{ EINVAL, "uni 2 " TO_PEER "; " INVOKE },
		{ EINVAL, "local 2; " INVOKE },
		{ EINVAL, "u-abort 2; " INVOKE },
		{ EINVAL, "end 2 prearranged; " INVOKE },
		{ EINVAL, "continue 2; invoke 1" },
		{ EINVAL, "continue 2; error 1" },
		{ EINVAL, "continue 2; " INVOKE " reserved=1" },
		{ EINVAL, "continue 2; " INVOKE " problem=1" },
		{ EINVAL, "continue 2; result 1 timeout=5" },
		{ EINVAL, "continue 2; reject 1 type=1 data=0500" },
		{ EOPNOTSUPP, "0" },
		{ EOPNOTSUPP, "99" },
		{ EOPNOTSUPP, BEGIN " flags=0x20" },
		{ EOPNOTSUPP, BEGIN " no-permission" },
		{ EOPNOTSUPP, BEGIN "; context 5" },
		{ EOPNOTSUPP, BEGIN "; security 5" },
		{ EOPNOTSUPP, "u-abort 2; abort-info 0500" },
		{ EOPNOTSUPP, "continue 2; 99 00" },
		{ EOPNOTSUPP, "continue 2; " INVOKE " flags=0x80" },
		{ EOPNOTSUPP, "continue 2; " INVOKE " not-last" },
		{ EOPNOTSUPP, "continue 2; invoke 1 code=national:1" },
		{ EBADMSG, "continue 2; " INVOKE " data=04" },
		{ EBADMSG, "continue 2; " INVOKE " data=0402aa" },
		{ EBADMSG, "continue 2; " INVOKE " data=05000500" },
		{ EBADMSG, "continue 2; " INVOKE " data=30800500" },
		{ EBADMSG, BEGIN "; context 1.2; user-info 0500" },
		{ EBADMSG, BEGIN "; context 1.2; user-info 2805" },
		{ ERANGE, BEGIN " important importance=8" },
		{ ERANGE, "continue 2; invoke 128 code=45" },
		{ ERANGE, "continue 2; invoke -129 code=45" },
		{ ERANGE, "continue 2; " INVOKE " is-linked linked=128" },
		{ ERANGE, "continue 2; " INVOKE " class=5" },
		{ ERANGE, "continue 2; " INVOKE " timeout=604800001" },
		{ ERANGE, "continue 2; reject 1 type=5" },
		{ ERANGE, "continue 2; reject 1 type=1 problem=128" },
		{ EMSGSIZE, "continue 2; " INVOKE " data=04{00*4000}" },
		{ EDESTADDRREQ, "begin" },
		{ EDESTADDRREQ, "begin to=ssn=8" },
		{ ENOENT, "continue 4" },
		{ EPROTO, "continue 2; context 1.2" },
		{ EEXIST, "continue 2; invoke 7 code=1" },
		{ ESRCH, "continue 2; cancel 8" },
		{ ESRCH, "continue 2; reject 8 type=3 problem=2" },
		{ ENXIO, "begin to=gt=49,ssn=8" },
		{ ENETUNREACH, "begin to=pc=9,ssn=8" },
		{ EADDRNOTAVAIL, BEGIN "; from pc=9,ssn=6" },
		{}
	};
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	open_incoming(fd, peer);
	check_refusals(fd, peer, "; invoke 7 code=45", rows);
}

NODE_TEST(ansi_requests)
{
	static const struct refusal rows[] = {
		{ EOPNOTSUPP, "continue 2; " INVOKE },
		{ EOPNOTSUPP, "continue 2; invoke 1 code=1.2.3" },
		{ EINVAL, "end 2 no-permission" },
		{ EINVAL, "continue 2; abort-info 00" },
		{ ERANGE, "continue 2; invoke -1 code=private:1" },
		{ ERANGE, "continue 2; invoke 256 code=private:1" },
		{ EBADMSG, "continue 2; invoke 1 code=private:1 data=f201" },
		{ EEXIST, "continue 2; invoke 7 code=private:1" },
		{}
	};
	struct peer *peer = start_node("variant=ansi sccp-layout=itu");
	int fd = app_server("ssn=6");

	peer_tcap(peer, "e2{c7{0000000a}}");
	request(fd, "continue %llu", expect(fd, "begin 2"));
	peer_read_tcap(peer);
	check_refusals(fd, peer, "; invoke 7 code=private:1", rows);
}

NODE_TEST(framing_is_checked)
{
	struct tcap_buf *buf = &last_request;
	struct tcap_component *comp = (struct tcap_component *)(&buf->msg + 1), good;
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");
	size_t whole;

	build_request(buf, "uni " TO_PEER "; " INVOKE " data=0402aabb");
	good = *comp;
	for (whole = buf->len; buf->len--;) {
		check_context("%u octets", buf->len);
		CHECK_ERRNO(EINVAL, try_send(fd, buf, 0));
	}
	buf->len = whole;
	for (int fault = 0; fault < 6; fault++) {
		check_context("fault %d", fault);
		*comp = good;
		buf->msg.head = fault == 0 ? 28 : fault == 1 ? 1000 : 32;
		comp->rec.head += fault == 2 ? -4 : fault == 3 ? 8 : 0;
		comp->rec.len = fault == 4 ? 0 : good.rec.len;
		comp->code.reserved = fault == 5;
		CHECK_ERRNO(EINVAL, try_send(fd, buf, 0));
	}
	*comp = good;
	CHECK_ERRNO(EOPNOTSUPP, try_send(fd, buf, MSG_OOB));
	peer_sync(peer);
}

static void grow(struct tcap_buf *buf, size_t at)
{
	memmove(buf->bytes + at + 8, buf->bytes + at, buf->len - at);
	memset(buf->bytes + at, 0, 8);
	buf->len += 8;
}

NODE_TEST(structures_may_grow_by_zeros)
{
	struct tcap_buf *buf = &last_request;
	struct tcap_rec *rec = (struct tcap_rec *)(buf->bytes + sizeof(buf->msg) + 8);
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");

	build_request(buf, "uni " TO_PEER "; " INVOKE " data=0401aa");
	grow(buf, sizeof(buf->msg));
	buf->msg.head += 8;
	grow(buf, buf->msg.head + rec->head);
	rec->head += 8;
	rec->len += 8;
	CHECK_CALL(try_send(fd, buf, 0));
	/* The last record needs no padding. */
	buf->len--;
	CHECK_CALL(try_send(fd, buf, 0));
	for (int i = 0; i < 2; i++)
		peer_expect_tcap(peer, "61{6c{a1{020101 02012d 0401aa}}}");

	buf->bytes[buf->msg.head - 1] = 1;
	CHECK_ERRNO(EINVAL, try_send(fd, buf, 0));
	buf->bytes[buf->msg.head - 1] = 0;
	((uint8_t *)rec)[rec->head - 1] = 1;
	CHECK_ERRNO(EINVAL, try_send(fd, buf, 0));
}

NODE_TEST(a_request_is_bounded_in_components_and_size)
{
	static uint8_t huge[TCAP_MSG_MAX + 1];
	struct tcap_buf *buf = &last_request;
	struct peer *peer = start_node("");
	int fd = app_client("ssn=6");

	build_request(buf, BEGIN);
	for (int id = 0; id < TCAP_COMPONENTS_MAX; id++)
		tcap_put_component(buf, TCAP_INVOKE, id, TCAP_INTEGER(1), NULL, 0);
	CHECK_CALL(try_send(fd, buf, 0));
	CHECK_EQ(14 + 8 * TCAP_COMPONENTS_MAX, peer_read_tcap(peer)->len);
	tcap_put_component(buf, TCAP_INVOKE, -1, TCAP_INTEGER(1), NULL, 0);
	CHECK_ERRNO(E2BIG, try_send(fd, buf, 0));
	CHECK_ERRNO(EMSGSIZE, send(fd, huge, sizeof(huge), 0));
	CHECK_EQ(1, open_dialogues(fd));
}

NODE_TEST(a_bad_pointer_loses_nothing)
{
	void *forbidden = mmap(NULL, TCAP_MSG_MAX, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	struct peer *peer = start_node("");
	int fd = app_server("ssn=6");

	CHECK_ERRNO(EFAULT, send(fd, forbidden, 64, 0));
	peer_tcap(peer, "64{49{%08x}}", send_begin(fd, peer, 1, ""));
	CHECK_ERRNO(EFAULT, recv(fd, forbidden, TCAP_MSG_MAX, 0));
	expect(fd, "end 1 final");
}
