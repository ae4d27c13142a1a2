/* SPDX-License-Identifier: GPL-2.0 */
/* Between the lines of "genl.h" and netlink messages. */
#ifndef SELFTESTS_GENL_TEXT_H
#define SELFTESTS_GENL_TEXT_H

#include <stdio.h>

#include <linux/genetlink.h>

struct nl_message {
	struct nlmsghdr header;
	struct genlmsghdr genl;
	char attrs[8192];
};

#define for_each_attr(attr, start, end)						\
	for ((attr) = (const struct nlattr *)(start); (const char *)(attr) < (end);	\
	     (attr) = (const struct nlattr *)((const char *)(attr) + NLA_ALIGN((attr)->nla_len)))

static inline const char *nl_end(const struct nlmsghdr *header)
{
	return (const char *)header + header->nlmsg_len;
}

/* Fills in all but the family. */
void nl_parse_line(struct nl_message *msg, char *line);
void nl_put(struct nl_message *msg, int type, const void *data, size_t len);
void nl_print_line(FILE *out, const struct nl_message *msg);
const char *nl_keyword(int command, int type);

#endif
