/* SPDX-License-Identifier: GPL-2.0 */
/* The module under test, through netlink, in a network namespace of its own. */
#ifndef CONFORM_TCAP_STACK_H
#define CONFORM_TCAP_STACK_H

#include "settings.h"
#include "tcapctl/objects/control.h"

#define STACK_HOST	"127.0.0.1"

struct stack {
	bool			exists;
	struct settings		settings;
	struct json_object	*sockets, *dialogues;
	struct control_reply	reply;		/* its error says why a call failed */
};

/* The calling thread stays in the new namespace. */
bool stack_open(struct stack *stack);
void stack_close(struct stack *stack);
/* Whether stack_configure() would drop the association. */
bool stack_must_rebuild(const struct stack *stack, const struct settings *settings);
bool stack_configure(struct stack *stack, const struct settings *settings, uint32_t pc);

/* Reads all the dialogues. What the others return lasts until it is called again. */
bool stack_inspect(struct stack *stack);
size_t stack_dialogue_count(const struct stack *stack);
/* The one with @handle on the socket of @ssn, or NULL if it is idle. */
struct json_object *stack_dialogue(const struct stack *stack, uint8_t ssn, uint64_t handle);
const char *dialogue_state(struct json_object *dialogue);
const char *invocation_state(struct json_object *dialogue, int id);
int stored_rejects(struct json_object *dialogue);

/* Of any network; @name may be NULL if there is only one. *@found gets its name, to be freed. */
bool stack_read_settings(struct control_reply *reply, const char *name, struct settings *settings,
			 char **found);
/* The module and its kernel, for the caller to free. */
char *stack_build(void);

#endif
