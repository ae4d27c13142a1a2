// SPDX-License-Identifier: MIT
/* Words for the numbers of the ABI. */
#include <tcap/tcap.h>

static const char *const primitives[] = {
	[TCAP_UNI] = "uni",
	[TCAP_BEGIN] = "begin",
	[TCAP_CONTINUE] = "continue",
	[TCAP_END] = "end",
	[TCAP_U_ABORT] = "u-abort",
	[TCAP_P_ABORT] = "p-abort",
	[TCAP_NOTICE] = "notice",
	[TCAP_LOCAL] = "local",
	[TCAP_STATUS] = "status",
	[TCAP_DESCRIPTION] = "description",
};

static const char *const records[] = {
	[TCAP_REC_LOCAL_ADDR] = "local-addr",
	[TCAP_REC_CONTEXT] = "context",
	[TCAP_REC_USER_INFO] = "user-info",
	[TCAP_REC_SECURITY] = "security",
	[TCAP_REC_CONFIDENTIALITY] = "confidentiality",
	[TCAP_REC_ABORT_INFO] = "abort-info",
	[TCAP_REC_STATUS] = "status",
	[TCAP_REC_SERIAL] = "serial",
	[TCAP_REC_REPEATS] = "repeats",
	[TCAP_REC_MEMO] = "memo",
	[TCAP_REC_GUARD] = "guard",
	[TCAP_REC_SLS] = "sls",
	[TCAP_REC_PRIORITY] = "priority",
	[TCAP_REC_IDS] = "ids",
	[TCAP_REC_LABEL] = "label",
	[TCAP_REC_RETURNED] = "returned",
	[TCAP_REC_PEER_ADDR] = "peer-addr",
	[TCAP_REC_STATE] = "state",
	[TCAP_INVOKE] = "invoke",
	[TCAP_RESULT] = "result",
	[TCAP_ERROR] = "error",
	[TCAP_REJECT] = "reject",
	[TCAP_CANCEL] = "cancel",
	[TCAP_TIMER_RESET] = "timer-reset",
};

static const char *const errors[] = {
	[EAFNOSUPPORT] = "the tcap module is not loaded",
	[EINVAL] = "malformed request or address",
	[EOPNOTSUPP] = "not supported by this network's variant",
	[EBADMSG] = "a parameter or user information is not whole BER",
	[ERANGE] = "an ID, class, code, problem, importance or time is out of range",
	[E2BIG] = "too many components",
	[EMSGSIZE] = "the message is too large",
	[ENOTCONN] = "the socket is not bound",
	[EDESTADDRREQ] = "no destination",
	[ENOENT] = "no such dialogue",
	[ESTALE] = "the handle is not above all earlier ones",
	[EINPROGRESS] = "the peer has not answered yet",
	[EPROTO] = "not allowed in the dialogue's state",
	[EPERM] = "no permission to release",
	[EEXIST] = "the invoke ID is in use",
	[ESRCH] = "no such invocation",
	[ENOSPC] = "too many dialogues or invocations",
	[ENOBUFS] = "too many unread events, or the destination is congested",
	[EAGAIN] = "the link is full, or no event is waiting",
	[ENXIO] = "no translation for the global title",
	[ENETUNREACH] = "no route to the point code",
	[EHOSTUNREACH] = "the routes to the point code are down",
	[ECONNREFUSED] = "the subsystem is prohibited",
	[ENODEV] = "no such network",
	[ENOTUNIQ] = "there are several networks, and none was named",
	[EADDRNOTAVAIL] = "the point code is not the network's own",
	[EACCES] = "this user may not use the subsystem",
	[EADDRINUSE] = "the address already has a listener",
	[EALREADY] = "the event has been settled already",
	[ENOPROTOOPT] = "no such option, or the socket has not asked for TCAP_RESTART",
	[EISCONN] = "the socket that was kept is bound to another address",
};

static const char *look_up(const char *const *table, size_t size, unsigned int i,
			   const char *otherwise)
{
	return i < size / sizeof(*table) && table[i] ? table[i] : otherwise;
}

const char *tcap_primitive_name(unsigned int type)
{
	return look_up(primitives, sizeof(primitives), type, "unknown");
}

const char *tcap_record_name(unsigned int type)
{
	return look_up(records, sizeof(records), type, "unknown");
}

const char *tcap_strerror(int error)
{
	unsigned int number = error < 0 ? -(unsigned int)error : (unsigned int)error;

	return look_up(errors, sizeof(errors), number, NULL) ?: strerror(number);
}
