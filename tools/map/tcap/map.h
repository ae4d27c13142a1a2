/* SPDX-License-Identifier: MIT */
/*
 * libtcap-map: the operations of MAP and CAP by name, and their fields as strings.
 *
 * Functions that can fail return -errno. None allocates, and any may be called
 * from several threads. See libtcap-map(3).
 */
#ifndef LIBTCAP_MAP_H
#define LIBTCAP_MAP_H

#include <stdbool.h>

#include <tcap/tcap.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MAP_NODES_MAX		512	/* fields of one value, at all depths */
#define MAP_TEXT_MAX		16384	/* their names and values together */
#define MAP_ENCODED_SIZE	(TCAP_WIRE_MAX + 512)
#define MAP_SMS_PARTS_MAX	255
#define MAP_NO_OFFSET		(-1)

enum map_kind {
	MAP_STRING,
	MAP_INTEGER,
	MAP_BOOLEAN,	/* "true" or "false"; a NULL is true */
	MAP_OCTETS,	/* in hex */
	MAP_UNKNOWN,	/* a whole element in hex, named unknown-N */
	MAP_GROUP,	/* a sequence or a choice */
	MAP_LIST,	/* its items are named 0, 1 and so on */
};

/**
 * struct map_node - a field
 * @name: as the description has it, or as it was set
 * @text: its value; empty for a group or a list
 * @first: the first field inside it
 * @next: the one after it
 * @key: private
 * @kind: of a field that was decoded
 * @len: of @text
 */
struct map_node {
	const char *name;
	const char *text;
	struct map_node *first;
	struct map_node *next;
	__u64 key;
	enum map_kind kind;
	unsigned int len;
};

/**
 * struct map_fault - what was wrong
 * @offset: in the parameter, or a description's line; else MAP_NO_OFFSET
 * @field: its path, if a field was at fault
 * @reason: a phrase
 * @text: all of it as one line, after map_explain()
 */
struct map_fault {
	int offset;
	char field[160];
	char reason[160];
	char text[416];
};

/**
 * struct map_value - an argument, a result, an error or user information
 * @role: TCAP_INVOKE, TCAP_RESULT, TCAP_ERROR or TCAP_REC_USER_INFO
 * @error: why setting a field failed, which encoding reports; else 0
 * @free_node: private
 * @free_text: private
 * @fault: why the last call failed
 * @nodes: the first has the name of the operation or error, and the fields inside it
 * @text: private
 *
 * It points into itself, so assigning it makes no copy.
 */
struct map_value {
	enum tcap_rec_type role;
	int error;
	struct map_node *free_node;
	char *free_text;
	struct map_fault fault;
	struct map_node nodes[MAP_NODES_MAX];
	char text[MAP_TEXT_MAX];
};

/**
 * struct map_context - one version of an application context
 * @name: with the version, as in shortMsgGatewayContext-v3
 * @family: "map", "cap", or a user's
 * @key: the same for all its versions
 * @digest: private
 * @ident: its object identifier, if it has one
 * @version: CAP's phase
 * @implied: a Begin does not name it, as in MAP's version 1
 * @referenced: a Begin always has a MAP-OPEN
 */
struct map_context {
	const char *name;
	const char *family;
	__u64 key;
	__s32 digest;
	struct tcap_ident ident;
	__u8 version;
	bool implied;
	bool referenced;
};

/* An operation's or error's numbers in one context. */
struct map_code {
	struct tcap_ident ident;
	__u8 op_class;
	__u32 timeout_ms;
};

/* Adds to what is known, or replaces it by name. A faulty text changes nothing. */
int map_describe(const char *text, struct map_fault *fault);

/* These give NULL for what is not known. */

/* By object identifier or by name; a name without a version gives the newest. */
const struct map_context *map_context(const char *text);
const struct map_context *map_context_by_ident(const struct tcap_ident *ident);
/* The newest in which @operation is used. */
const struct map_context *map_context_for(const char *operation);
const struct map_context *map_context_version(const struct map_context *context,
					      unsigned int version);

/* Values. A path is names with dots between; case does not matter, and "_" is "-". */

void map_start(struct map_value *value, enum tcap_rec_type role, const char *name);
void map_set(struct map_value *value, const char *path, const char *text);
/* A new last field of @parent, or NULL if there is no room. */
struct map_node *map_add(struct map_value *value, struct map_node *parent, const char *name,
			 const char *text);
/* NULL if the field is absent. */
const char *map_get(const struct map_value *value, const char *path);
const struct map_node *map_find(const struct map_value *value, const char *path);
bool map_is(const struct map_value *value, const char *name);
/* Adds a segment of a result: lists grow, and other fields are added or replaced. */
int map_join(struct map_value *whole, const struct map_value *segment);
/* Why the last call on @value failed. */
const char *map_explain(struct map_value *value);

/*
 * Parameters. -ENOENT is an operation or error that the context lacks, -EINVAL a
 * field that cannot be encoded, -EBADMSG one that cannot be decoded, and -EMSGSIZE
 * too much.
 */

/* Returns the parameter's length, which is 0 if there is none. */
int map_encode(struct map_value *value, const struct map_context *context, struct map_code *code,
	       __u8 parameter[MAP_ENCODED_SIZE]);
int map_decode(struct map_value *value, const struct map_context *context, enum tcap_rec_type role,
	       const struct tcap_ident *code, const void *parameter, size_t len);
/* The newest context in which it decodes; with @implied, of those that a Begin does not name. */
const struct map_context *map_guess(struct map_value *value, bool implied, enum tcap_rec_type role,
				    const struct tcap_ident *code, const void *parameter,
				    size_t len);

/* Appends @value to a request. As tcap_put_component(), it fails in @buf->error too. */
int map_put(struct tcap_buf *buf, const struct map_context *context, int invoke_id,
	    struct map_value *value);
/* @rec is a component or user information. A result without a parameter has no name. */
int map_read(struct map_value *value, const struct map_context *context,
	     const struct tcap_rec *rec);
/* Appends the Reject for a component that map_read() refused with @error. */
void map_reject(struct tcap_buf *buf, const struct tcap_rec *rec, int error);

/* The rules of a dialogue. */

/* Appends the context, and MAP-OPEN if it is due. The references may be NULL. */
int map_put_opening(struct tcap_buf *begin, const struct map_context *context,
		    const char *destination, const char *origination);
/*
 * Sends a Begin, and returns 0. If it would be segmented it goes without its components
 * instead, and 1 is returned: send @rest once the peer has answered.
 */
int map_send_begin(int fd, struct tcap_buf *begin, struct tcap_buf *rest, int flags);
/* The context to try next, if @event refuses a Begin for its version. */
const struct map_context *map_fallback(const struct map_context *proposed,
				       const struct tcap_buf *event);
/* What @begin proposes, if that is @newest or an older version of it. */
const struct map_context *map_agree(const struct tcap_buf *begin, const struct map_context *newest);
/* Starts the Abort that refuses @begin. It offers @newest if only the version is wrong. */
void map_start_refusal(struct tcap_buf *buf, const struct tcap_buf *begin,
		       const struct map_context *newest);
/* map_agree(), and the refusal is sent if that gives NULL. */
const struct map_context *map_accept(int fd, const struct tcap_buf *begin,
				     const struct map_context *newest);
/* Aborts, with the information that MAP or CAP asks for. Only a full link fails it. */
int map_abort(int fd, __u64 dialogue, const struct map_context *context, int flags);

/* A client that waits, on a socket that has no other dialogue. */

/**
 * struct map_dialogue - set @fd and @peer, and what else you need
 * @fd: a bound socket
 * @peer: the address to call
 * @context: NULL takes the operation's newest; it becomes the one agreed
 * @destination: MAP-OPEN's reference, or NULL
 * @origination: likewise
 * @event: the peer's last message, with the dialogue's handle
 */
struct map_dialogue {
	int fd;
	struct tcap_addr peer;
	const struct map_context *context;
	const char *destination;
	const char *origination;
	struct tcap_buf event;
};

/* Sends @invoke with ID 1, by all the rules, and waits for the first event after it. */
int map_open(struct map_dialogue *dialogue, struct map_value *invoke);
/* The whole dialogue. -EREMOTEIO says that @answer is an error; map_explain() it. */
int map_call(struct map_dialogue *dialogue, struct map_value *invoke, struct map_value *answer);

/* A text as short messages: part N ends at octet @ends[N] of it. */
struct map_sms_parts {
	unsigned int count;
	__u8 coding;
	__u32 ends[MAP_SMS_PARTS_MAX];
};

int map_sms_split(const char *text, struct map_sms_parts *parts);

#ifdef __cplusplus
}
#endif

#endif
