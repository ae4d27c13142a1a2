/* SPDX-License-Identifier: MIT */
/*
 * libtcap: builds, sends, receives and reads the datagrams of AF_TCAP sockets.
 *
 * A socket is a plain descriptor. Functions that can fail return -errno. None
 * allocates, and any may be called from several threads. See libtcap(3).
 */
#ifndef LIBTCAP_TCAP_H
#define LIBTCAP_TCAP_H

#include <errno.h>
#include <stddef.h>
#include <string.h>
#include <sys/socket.h>

#include <linux/tcap.h>
#include <linux/tcap_netlink.h>

#ifdef __cplusplus
extern "C" {
#endif

#define TCAP_BATCH_MAX	64	/* datagrams in one call */
#define TCAP_NO_PEER	(1 << 28)	/* receive flag: spares finding out the sender */
#define TCAP_TEXT_SIZE	160	/* holds what any tcap_format_*() writes */

/**
 * struct tcap_buf - one request or event
 * @len: octets of @bytes in use
 * @error: why building failed, which sending reports; else 0
 * @peer: a request's destination, if its family is set; an event's sender
 * @spill: private
 * @msg: the head of the datagram
 * @bytes: the whole datagram
 */
struct tcap_buf {
	__u32 len;
	__s32 error;
	struct sockaddr_tcap peer;
	struct tcap_component spill;
	union {
		struct tcap_msg msg;
		__u8 bytes[TCAP_MSG_MAX];
	};
};

/* An operation code, error code or context; @form is an enum tcap_code_form. */
struct tcap_ident {
	__s32 value;
	__u8 form;
	__u8 oid_len;
	__u8 oid[TCAP_OID_MAX];
};

#define TCAP_IDENT(form, value)	(&(const struct tcap_ident){ (value), (form), 0, { 0 } })
#define TCAP_INTEGER(value)	TCAP_IDENT(TCAP_CODE_INTEGER, value)
#define TCAP_NATIONAL(value)	TCAP_IDENT(TCAP_CODE_NATIONAL, value)
#define TCAP_PRIVATE(value)	TCAP_IDENT(TCAP_CODE_PRIVATE, value)

/* Sockets. A NULL @network is the only one, or the bound one. */

int tcap_family(void);
/* @flags is 0 or SOCK_NONBLOCK. The descriptor closes on exec. */
int tcap_socket(int flags);
int tcap_bind(int fd, const char *network, const struct tcap_addr *addr);
int tcap_connect(int fd, const struct tcap_addr *addr);
/* A new socket that is bound; one that also listens. */
int tcap_client(const char *network, const struct tcap_addr *addr, int flags);
int tcap_server(const char *network, const struct tcap_addr *addr, int flags);
int tcap_set_option(int fd, enum tcap_sockopt option, __u32 value);
int tcap_get_option(int fd, enum tcap_sockopt option, __u32 *value);

/* Outliving a process. A NULL @name is "tcap". */

/* The socket that systemd or tcap-keep holds as @name; else a new one, given to systemd. */
int tcap_inherit(const char *name, int flags);
/* Binds it unless a predecessor has, sets TCAP_RESTART, and has the unsettled events repeated. */
int tcap_resume(int fd, const char *network, const struct tcap_addr *addr, __u32 absence_ms);
/* For an event that no request answers. */
int tcap_settle(int fd, const struct tcap_buf *event);
/* One open dialogue, or the one listed after @dialogue; the list starts after 0. */
int tcap_describe(int fd, __u64 dialogue, struct tcap_buf *buf);
int tcap_describe_next(int fd, __u64 dialogue, struct tcap_buf *buf);

/*
 * Sending and receiving; @flags are those of send(2) and recv(2). Sending a
 * Begin picks its handle and leaves it in msg.dialogue. The batch calls return
 * how many they did, and an error only if that is none. tcap_recv_batch() waits
 * for the first event alone.
 */

int tcap_send(int fd, struct tcap_buf *buf, int flags);
int tcap_recv(int fd, struct tcap_buf *buf, int flags);
int tcap_send_batch(int fd, struct tcap_buf *bufs, unsigned int count, int flags);
int tcap_recv_batch(int fd, struct tcap_buf *bufs, unsigned int count, int flags);
/* 1 if the request would leave as one SCCP message, 0 if not. It sends nothing. */
int tcap_fits(int fd, struct tcap_buf *buf);

/* Building a request. Flags, cookie and reason are set in buf->msg directly. */

static inline void tcap_start(struct tcap_buf *buf, enum tcap_primitive type, __u64 dialogue)
{
	memset(&buf->msg, 0, sizeof(buf->msg));
	buf->msg.head = sizeof(buf->msg);
	buf->msg.type = type;
	buf->msg.dialogue = dialogue;
	buf->len = sizeof(buf->msg);
	buf->error = 0;
	buf->peer.stcap_family = AF_UNSPEC;
}

/* The destination of a Begin or Unidirectional. */
void tcap_set_peer(struct tcap_buf *buf, const struct tcap_addr *addr);

/* Appends a zeroed structure of @head octets and room for @len more, or fails. */
static inline void *tcap_put_record(struct tcap_buf *buf, enum tcap_rec_type type,
				    __u8 head, size_t len)
{
	struct tcap_rec *rec = (struct tcap_rec *)(buf->bytes + buf->len);
	size_t size = TCAP_ALIGN(head + (__u32)len);

	if (len > TCAP_MSG_MAX || buf->len + size > TCAP_MSG_MAX) {
		buf->error = -EMSGSIZE;
		return NULL;
	}
	memset((__u8 *)rec + size - 4, 0, 4);
	memset(rec, 0, head);
	rec->len = head + len;
	rec->type = type;
	rec->head = head;
	buf->len += size;
	return rec;
}

/* TCAP_REC_USER_INFO, TCAP_REC_CONFIDENTIALITY, TCAP_REC_ABORT_INFO or TCAP_REC_MEMO. */
static inline void tcap_put_data(struct tcap_buf *buf, enum tcap_rec_type type,
				 const void *data, size_t len)
{
	struct tcap_rec *rec = (struct tcap_rec *)tcap_put_record(buf, type, sizeof(*rec), len);

	if (rec && len)
		memcpy(rec + 1, data, len);
}

/* TCAP_REC_GUARD, TCAP_REC_SLS, TCAP_REC_PRIORITY or TCAP_REC_SERIAL. */
static inline void tcap_put_number(struct tcap_buf *buf, enum tcap_rec_type type, __u32 value)
{
	struct tcap_rec_value *rec;

	rec = (struct tcap_rec_value *)tcap_put_record(buf, type, sizeof(*rec), 0);
	if (rec)
		rec->value = value;
}

static inline void tcap_put_local_addr(struct tcap_buf *buf, const struct tcap_addr *addr)
{
	struct tcap_rec_addr *rec;

	rec = (struct tcap_rec_addr *)tcap_put_record(buf, TCAP_REC_LOCAL_ADDR, sizeof(*rec), 0);
	if (rec)
		rec->addr = *addr;
}

/* Private: a code ends its structure, and its OID follows. */
static inline void tcap_store_ident(struct tcap_code *code, void *data,
				    const struct tcap_ident *ident)
{
	code->value = ident->value;
	code->form = ident->form;
	code->oid_len = ident->oid_len;
	if (ident->oid_len)
		memcpy(data, ident->oid, ident->oid_len);
}

/* TCAP_REC_CONTEXT or TCAP_REC_SECURITY. */
static inline void tcap_put_ident(struct tcap_buf *buf, enum tcap_rec_type type,
				  const struct tcap_ident *ident)
{
	struct tcap_rec_code *rec;

	rec = (struct tcap_rec_code *)tcap_put_record(buf, type, sizeof(*rec), ident->oid_len);
	if (rec)
		tcap_store_ident(&rec->code, rec + 1, ident);
}

/*
 * Any component. @code may be NULL, and so may @parameter if @len is 0. Never
 * returns NULL, so that the other fields can be set without a check.
 */
static inline struct tcap_component *
tcap_put_component(struct tcap_buf *buf, enum tcap_rec_type type, int invoke_id,
		   const struct tcap_ident *code, const void *parameter, size_t len)
{
	size_t oid_len = code ? code->oid_len : 0;
	struct tcap_component *comp;

	comp = (struct tcap_component *)tcap_put_record(buf, type, sizeof(*comp),
							len > TCAP_MSG_MAX ? len : oid_len + len);
	if (!comp)
		return &buf->spill;
	comp->invoke_id = invoke_id;
	if (comp->invoke_id != invoke_id)
		buf->error = -ERANGE;
	if (code)
		tcap_store_ident(&comp->code, comp + 1, code);
	if (len)
		memcpy((__u8 *)(comp + 1) + oid_len, parameter, len);
	return comp;
}

static inline struct tcap_component *
tcap_put_reject(struct tcap_buf *buf, int invoke_id, enum tcap_problem_type type, __u8 problem)
{
	struct tcap_component *comp;

	comp = tcap_put_component(buf, TCAP_REJECT, invoke_id, NULL, NULL, 0);
	comp->problem_type = type;
	comp->problem = problem;
	return comp;
}

/* Reading an event, or a request that was built here. */

/* The record after @rec, the first if that is NULL, or NULL at the end. */
static inline const struct tcap_rec *tcap_next(const struct tcap_buf *buf,
					       const struct tcap_rec *rec)
{
	size_t at = rec ? (size_t)((const __u8 *)rec - buf->bytes) + TCAP_ALIGN(rec->len) :
			  buf->msg.head;

	return at < buf->len ? (const struct tcap_rec *)(buf->bytes + at) : NULL;
}

#define tcap_for_each(rec, buf) \
	for ((rec) = NULL; ((rec) = tcap_next(buf, rec));)

static inline const struct tcap_rec *tcap_find(const struct tcap_buf *buf,
					       enum tcap_rec_type type)
{
	const struct tcap_rec *rec = tcap_next(buf, NULL);

	while (rec && rec->type != type)
		rec = tcap_next(buf, rec);
	return rec;
}

/* That of a struct tcap_rec_value, or 0 if there is no such record. */
static inline __u32 tcap_get_number(const struct tcap_buf *buf, enum tcap_rec_type type)
{
	const struct tcap_rec *rec = tcap_find(buf, type);

	return rec ? ((const struct tcap_rec_value *)rec)->value : 0;
}

/* Starts a request on the dialogue of @event, which settles that if it has a serial. */
static inline void tcap_start_answer(struct tcap_buf *buf, enum tcap_primitive type,
				     const struct tcap_buf *event)
{
	__u32 serial = tcap_get_number(event, TCAP_REC_SERIAL);

	tcap_start(buf, type, event->msg.dialogue);
	if (serial)
		tcap_put_number(buf, TCAP_REC_SERIAL, serial);
}

/* NULL unless @rec is a component. */
static inline const struct tcap_component *tcap_component(const struct tcap_rec *rec)
{
	if (!rec || rec->type < TCAP_INVOKE || rec->type > TCAP_TIMER_RESET)
		return NULL;
	return (const struct tcap_component *)rec;
}

static inline const __u8 *tcap_data(const struct tcap_rec *rec, size_t *len)
{
	*len = rec->len - rec->head;
	return (const __u8 *)rec + rec->head;
}

/* *@len is 0 if there is none. */
static inline const __u8 *tcap_parameter(const struct tcap_component *comp, size_t *len)
{
	const __u8 *data = tcap_data(&comp->rec, len);

	*len -= comp->code.oid_len;
	return data + comp->code.oid_len;
}

/* The code of a component, context or security record. Returns @ident. */
static inline struct tcap_ident *tcap_get_ident(const struct tcap_rec *rec,
						struct tcap_ident *ident)
{
	const struct tcap_component *comp = tcap_component(rec);
	const struct tcap_code *code = comp ? &comp->code :
					      &((const struct tcap_rec_code *)rec)->code;

	ident->value = code->value;
	ident->form = code->form;
	ident->oid_len = code->oid_len;
	if (code->oid_len)
		memcpy(ident->oid, (const __u8 *)rec + rec->head, code->oid_len);
	return ident;
}

/*
 * Text. Parsing gives -EINVAL or -ERANGE and then leaves the result alone.
 * Formatting returns @text.
 *
 *   point code  1234, 0x4d2, or 0-154-2 in the fields of @format
 *   identifier  45, 0.4.0.0.1.0.20.3, national:0x0301 or private:2357
 *   address     pc=2,ssn=6 or gt=4917123,ssn=6; also tt, np, nai, es, gti,
 *               ri=gt|ssn, and opc for a point code in the routing label alone
 *
 * An address with a title routes on it unless ri says otherwise. Without gti,
 * a title is an international E.164 number (gti=4), or for TCAP_PC_ANSI has a
 * translation type alone (gti=2) or with a numbering plan (gti=1).
 */

int tcap_parse_pc(const char *text, enum tcap_pc_format format, __u32 *pc);
int tcap_parse_ident(const char *text, struct tcap_ident *ident);
int tcap_parse_addr(const char *text, enum tcap_pc_format format, struct tcap_addr *addr);
char *tcap_format_pc(__u32 pc, enum tcap_pc_format format, char text[TCAP_TEXT_SIZE]);
char *tcap_format_ident(const struct tcap_ident *ident, char text[TCAP_TEXT_SIZE]);
char *tcap_format_addr(const struct tcap_addr *addr, enum tcap_pc_format format,
		       char text[TCAP_TEXT_SIZE]);

/* "begin", "u-abort", "invoke", "context"; "unknown" for a later type. */
const char *tcap_primitive_name(unsigned int type);
const char *tcap_record_name(unsigned int type);
/* What an error, of either sign, means on these sockets. */
const char *tcap_strerror(int error);

#ifdef __cplusplus
}
#endif

#endif
