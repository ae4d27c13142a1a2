/* SPDX-License-Identifier: GPL-2.0 */
/* The objects of uapi/linux/tcap_netlink.h. */
#ifndef TCAPCTL_SCHEMA_H
#define TCAPCTL_SCHEMA_H

#include "object.h"

/* Each depends only on kinds before it. */
enum kind_id {
	KIND_NETWORK,
	KIND_LINK,
	KIND_AS,
	KIND_ROUTE,
	KIND_GTT,
	KIND_SSN,
	KIND_PREFIX,
	KIND_SCREEN,
	CONFIG_KINDS,
	KIND_SOCKET = CONFIG_KINDS,
	KIND_DIALOGUE,
	TYPED_KINDS,
	KIND_REPORT = TYPED_KINDS,	/* TCAP_CMD_STATUS */
	KINDS
};

#define WILDCARD_ALL	24

extern const struct kind kinds[KINDS];
extern const char *const variant_words[], *const link_state_words[], *const as_state_words[],
	*const status_words[], *const action_words[];

static inline enum kind_id kind_id(const struct kind *kind)
{
	return kind - kinds;
}

/* Those that change together, in a transaction. */
static inline bool kind_is_screening(const struct kind *kind)
{
	return kind_id(kind) == KIND_PREFIX || kind_id(kind) == KIND_SCREEN;
}

/* One of the first @count kinds, or NULL. */
const struct kind *kind_by_name(const char *name, enum kind_id count);

#endif
