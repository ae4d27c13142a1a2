// SPDX-License-Identifier: GPL-2.0
#include <net/if.h>
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "common/hex.h"
#include "conform/util.h"
#include "stack.h"

#define NETWORK	"conform"

static bool fail(struct stack *stack, const char *what, int err)
{
	snprintf(stack->reply.error, sizeof(stack->reply.error), "%s: %s", what, strerror(err));
	return false;
}

static bool raise_loopback(struct stack *stack)
{
	struct ifreq request = { .ifr_name = "lo", .ifr_flags = IFF_UP };
	int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	bool ok = (fd >= 0 && !ioctl(fd, SIOCSIFFLAGS, &request)) ||
		  fail(stack, "cannot bring the loopback interface up", errno);

	if (fd >= 0)
		close(fd);
	return ok;
}

bool stack_open(struct stack *stack)
{
	if (!stack_inspect(stack))
		return false;
	if (unshare(CLONE_NEWNET))
		return fail(stack, "cannot make a network namespace, which takes root", errno);
	return raise_loopback(stack);
}

static void forget(struct stack *stack)
{
	json_object_put(stack->sockets);
	json_object_put(stack->dialogues);
	stack->sockets = NULL;
	stack->dialogues = NULL;
}

static bool remove_network(struct stack *stack)
{
	if (stack->exists && control_run(&stack->reply, "network delete " NETWORK))
		return false;
	stack->exists = false;
	return true;
}

void stack_close(struct stack *stack)
{
	remove_network(stack);
	forget(stack);
}

bool stack_must_rebuild(const struct stack *stack, const struct settings *settings)
{
	return !stack->exists || !settings_same_network(&stack->settings, settings);
}

/* The scenarios send junk faster than a network would usually answer it. */
static bool add_network(struct stack *stack, const char *settings, uint32_t pc)
{
	struct control_reply *reply = &stack->reply;

	if (!remove_network(stack) ||
	    control_run(reply, "network add " NETWORK " point-code %u junk-rate 100000%s", pc,
			settings))
		return false;
	stack->exists = true;
	return !control_run(reply, "link add tester listen local " STACK_HOST " remote " STACK_HOST
			    " heartbeat 0") &&
	       !control_run(reply, "as add tester link tester") &&
	       !control_run(reply, "route add default as tester");
}

bool stack_configure(struct stack *stack, const struct settings *settings, uint32_t pc)
{
	bool rebuild = stack_must_rebuild(stack, settings), ok = true;
	char *changes = NULL;
	enum setting setting;

	for (setting = 0; setting < SETTING_COUNT; setting++)
		if (rebuild || settings->values[setting] != stack->settings.values[setting])
			setting_append(&changes, settings, setting);
	if (rebuild)
		ok = add_network(stack, changes, pc);
	else if (changes)
		ok = !control_run(&stack->reply, "network set " NETWORK "%s", changes);
	if (ok)
		stack->settings = *settings;
	free(changes);
	return ok;
}

bool stack_inspect(struct stack *stack)
{
	forget(stack);
	if (control_run(&stack->reply, "dialogue show"))
		return false;
	stack->dialogues = stack->reply.json;
	if (!stack_dialogue_count(stack))
		return true;
	if (control_run(&stack->reply, "socket show"))
		return false;
	stack->sockets = stack->reply.json;
	return true;
}

static size_t length(struct json_object *array)
{
	return json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
}

static int64_t number(struct json_object *object, const char *key)
{
	return json_object_get_int64(json_object_object_get(object, key));
}

size_t stack_dialogue_count(const struct stack *stack)
{
	return length(stack->dialogues);
}

static int64_t socket_id(const struct stack *stack, uint8_t ssn)
{
	size_t i;

	for (i = 0; i < length(stack->sockets); i++) {
		struct json_object *socket = json_object_array_get_idx(stack->sockets, i);

		if (number(json_object_object_get(socket, "local"), "ssn") == ssn)
			return number(socket, "id");
	}
	return -1;
}

struct json_object *stack_dialogue(const struct stack *stack, uint8_t ssn, uint64_t handle)
{
	size_t i;

	for (i = 0; i < length(stack->dialogues); i++) {
		struct json_object *dialogue = json_object_array_get_idx(stack->dialogues, i);

		if ((uint64_t)number(dialogue, "handle") == handle &&
		    number(dialogue, "socket") == socket_id(stack, ssn))
			return dialogue;
	}
	return NULL;
}

const char *dialogue_state(struct json_object *dialogue)
{
	return json_object_get_string(json_object_object_get(dialogue, "state")) ?: "idle";
}

const char *invocation_state(struct json_object *dialogue, int id)
{
	struct json_object *invocations = json_object_object_get(dialogue, "invocation");
	size_t i;

	for (i = 0; i < length(invocations); i++)
		if (number(json_object_array_get_idx(invocations, i), "id") == id)
			return dialogue_state(json_object_array_get_idx(invocations, i));
	return "idle";
}

int stored_rejects(struct json_object *dialogue)
{
	return number(dialogue, "rejects");
}

static unsigned int setting_of(struct json_object *network, enum setting setting)
{
	char *key = must_copy(setting_name(setting));
	struct json_object *value;

	for (char *dash = key; (dash = strchr(dash, '-'));)
		*dash = '_';
	value = json_object_object_get(network, key);
	free(key);
	if (json_object_is_type(value, json_type_string))
		return setting_word(setting, json_object_get_string(value));
	return json_object_get_int64(value);
}

bool stack_read_settings(struct control_reply *reply, const char *name, struct settings *settings,
			 char **found)
{
	struct json_object *network;
	size_t count;

	if (control_run(reply, "network show %s", name ?: ""))
		return false;
	count = length(reply->json);
	network = count == 1 ? json_object_array_get_idx(reply->json, 0) : NULL;
	*settings = (struct settings){};
	for (enum setting setting = 0; network && setting < SETTING_COUNT; setting++)
		settings->values[setting] = setting_of(network, setting);
	if (network)
		*found = must_copy(json_object_get_string(json_object_object_get(network, "name")));
	else
		snprintf(reply->error, sizeof(reply->error), "there are %zu networks; name one",
			 count);
	json_object_put(reply->json);
	return network;
}

char *stack_build(void)
{
	char *text = must_copy("AF_TCAP " TCAP_VERSION);
	FILE *file = fopen("/sys/module/tcap/notes/.note.gnu.build-id", "re");
	struct {
		uint8_t header[16], id[20];
	} note;
	char hex[2 * sizeof(note.id) + 1];
	struct utsname system;

	if (file && fread(&note, sizeof(note), 1, file))
		must_append(&text, ", build ID %s", hex_format(note.id, sizeof(note.id), hex));
	if (file)
		fclose(file);
	if (!uname(&system))
		must_append(&text, ", on Linux %s (%s)", system.release, system.machine);
	return text;
}
