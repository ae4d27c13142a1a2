// SPDX-License-Identifier: GPL-2.0
/* The commands that set the PINX up. */

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "command.h"

static bool run_address(struct request *r)
{
	return request_check(r, qsig_set_address(r->node->pinx, r->text[F_ADDRESS]));
}

static bool run_name(struct request *r)
{
	struct qsig_name name = {
		.presentation = r->text[F_RESTRICTED] ? QSIG_PRESENTATION_RESTRICTED :
							QSIG_PRESENTATION_ALLOWED,
	};
	uint8_t argument[QSIG_MESSAGE_MAX];
	int result = -EMSGSIZE;

	if (snprintf(name.text, sizeof(name.text), "%s", r->text[F_TEXT]) < (int)sizeof(name.text))
		result = qsig_name_encode(&name, argument, sizeof(argument));
	if (result == -EMSGSIZE)
		return request_fail(r, "the name takes more than %d octets", QSIG_NAME_MAX);
	if (result < 0)
		return request_fail(r, "the name is not UTF-8");
	r->node->name = name;
	r->node->has_name = true;
	return true;
}

static bool run_auto_answer(struct request *r)
{
	r->node->auto_answer = r->number[F_SWITCH];
	return true;
}

static bool run_link(struct request *r)
{
	static const enum field sources[] = {
		[PORT_DEVICE] = F_DEVICE, [PORT_CONNECT] = F_CONNECT,
		[PORT_LISTEN] = F_LISTEN, [PORT_INHERITED] = F_FD,
	};
	enum port_kind kind = PORT_DEVICE;
	unsigned int given = 0;
	struct port *port;
	int err;

	for (enum port_kind k = 0; k < ARRAY_SIZE(sources); k++) {
		if (r->text[sources[k]]) {
			kind = k;
			given++;
		}
	}
	if (given != 1 || !r->text[F_SIDE])
		return request_fail(r, "a link takes side and one of device, connect, listen, fd");
	if (port_by_name(r->node, r->text[F_NAME]))
		return request_fail(r, "there is a link \"%s\" already", r->text[F_NAME]);

	port = must(calloc(1, sizeof(*port)));
	for (int i = 0; r->text[F_NAME][i]; i++)
		port->name[i] = tolower(r->text[F_NAME][i]);
	port->kind = kind;
	port->path = must(strdup(r->text[sources[kind]]));
	port->fd = kind == PORT_INHERITED ? (int)r->number[F_FD] : -1;
	err = port_add(r->node, port, (struct qsig_link_config){
		.side = r->number[F_SIDE],
		.channels = r->number[F_CHANNELS],
		.fcs = r->text[F_FCS],
	});
	if (!err || err == -ENOSPC)
		return request_check(r, err);
	return request_fail(r, "%s%.160s: %s", kind == PORT_INHERITED ? "fd " : "",
			    r->text[sources[kind]],
			    err == -EPROTOTYPE ? "does not keep frame boundaries" : strerror(-err));
}

static bool run_route(struct request *r)
{
	struct qsig_link *link = r->port ? r->port->link : NULL;

	if (!link == !r->text[F_LOCAL])
		return request_fail(r, "a route takes either link or local");
	if (r->text[F_LENGTH] && r->number[F_LENGTH] < (int64_t)strlen(r->text[F_PREFIX]))
		return request_fail(r, "length is less than that of the prefix");
	return request_check(r, qsig_route_add(r->node->pinx, r->text[F_PREFIX],
					       r->number[F_LENGTH], link));
}

static bool run_transit_limit(struct request *r)
{
	return request_check(r, qsig_set_transit_limit(r->node->pinx, r->number[F_LIMIT]));
}

static bool run_timer(struct request *r)
{
	return !qsig_set_timer(r->node->pinx, r->number[F_TIMER], r->number[F_TIME]) ||
	       request_fail(r, "only t301 and t313 can be 0");
}

static bool run_register(struct request *r)
{
	const struct qsig_operation operation = {
		.code = r->code,
		.flags = (r->text[F_CONFIRMED] ? QSIG_CONFIRMED : 0) |
			 (r->text[F_IN_TRANSIT] ? QSIG_IN_TRANSIT : 0),
	};

	return request_check(r, qsig_register(r->node->pinx, &operation));
}

const struct command setting_commands[] = {
	{ "address", { F_ADDRESS }, {}, run_address },
	{ "name", { F_TEXT }, { F_RESTRICTED }, run_name },
	{ "auto-answer", { F_SWITCH }, {}, run_auto_answer },
	{ "link", { F_NAME }, { F_SIDE, F_DEVICE, F_CONNECT, F_LISTEN, F_FD, F_CHANNELS, F_FCS },
	  run_link },
	{ "route", { F_PREFIX }, { F_LINK, F_LOCAL, F_LENGTH }, run_route },
	{ "transit-limit", { F_LIMIT }, {}, run_transit_limit },
	{ "timer", { F_TIMER, F_TIME }, {}, run_timer },
	{ "register", { F_CODE }, { F_CONFIRMED, F_IN_TRANSIT }, run_register },
	{}
};
