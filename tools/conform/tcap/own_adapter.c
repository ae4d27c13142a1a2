// SPDX-License-Identifier: GPL-2.0
/* "tcapctl conform adapter": the line protocol's other end, for AF_TCAP. */
#include <signal.h>
#include <unistd.h>

#include "adapter.h"
#include "application.h"
#include "conform/util.h"
#include "dialect.h"
#include "own_adapter.h"
#include "program.h"
#include "stack.h"
#include "value.h"

#define OWN_DIALOGUES_MAX	4096	/* in one test */

struct own_dialogue {
	int64_t			number;
	unsigned int		socket;
	unsigned long long	handle;
};

struct own_adapter {
	const char		*network;
	struct tcap_addr	address;
	const struct dialect	*dialect;
	struct settings		usual;		/* the network's own */
	unsigned int		changed;	/* a bit for each that the test has set */
	struct pollfd		fds[1 + SOCKETS_MAX];	/* the runner, then the sockets */
	uint8_t			ssns[SOCKETS_MAX];
	unsigned int		socket_count;
	struct own_dialogue	dialogues[OWN_DIALOGUES_MAX];
	size_t			dialogue_count;
	int64_t			last_even;
	struct control_reply	reply;
};

static struct vocabulary vocabulary_of(const struct own_adapter *own)
{
	return (struct vocabulary){ own->dialect, own->usual.values[SETTING_PC_FORMAT] };
}

static struct own_dialogue *add_dialogue(struct own_adapter *own, struct own_dialogue dialogue)
{
	if (own->dialogue_count == OWN_DIALOGUES_MAX)
		return NULL;
	own->dialogues[own->dialogue_count] = dialogue;
	return &own->dialogues[own->dialogue_count++];
}

static int64_t number_of(struct own_adapter *own, unsigned int socket, const struct tcap_msg *msg)
{
	if (msg->type == TCAP_BEGIN) {
		own->last_even += 2;
		add_dialogue(own, (struct own_dialogue){ own->last_even, socket, msg->dialogue });
	}
	for (size_t i = own->dialogue_count; i--;)
		if (own->dialogues[i].socket == socket && own->dialogues[i].handle == msg->dialogue)
			return own->dialogues[i].number;
	return 0;
}

static void tell_event(struct own_adapter *own, unsigned int socket, const struct tcap_buf *event)
{
	struct vocabulary vocabulary = vocabulary_of(own);
	struct message message = {};
	char *text;

	event_read(&vocabulary, event, &message);
	part_set(&message.head, FIELD_SOCKET, "%u", own->ssns[socket]);
	for (size_t i = 0; i < message.count; i++)
		for (enum field field = FIELD_OPERATION; field <= FIELD_CODE; field++)
			if (part_is(&message.components[i], field, "unreadable"))
				part_set(&message.components[i], field, "any");
	text = message_line(&message, own->dialect, APP_GETS);
	printf("event %lld %s\n", (long long)number_of(own, socket, &event->msg), text);
	message_clear(&message);
	free(text);
}

static void tell_events(struct own_adapter *own)
{
	struct tcap_buf event;

	for (unsigned int i = 0; i < own->socket_count; i++)
		while (tcap_recv(own->fds[1 + i].fd, &event, 0) >= 0)
			tell_event(own, i, &event);
}

static void reply_to(int err)
{
	if (err < 0)
		printf("failed %s %s\n", strerrorname_np(-err) ?: "?", tcap_strerror(err));
	else
		puts("ok");
}

static int listen_on(struct own_adapter *own, uint8_t ssn)
{
	struct tcap_addr address = own->address;
	int fd;

	address.ssn = ssn;
	fd = own->socket_count < SOCKETS_MAX ? tcap_server(own->network, &address, SOCK_NONBLOCK) :
					       -EMFILE;
	if (fd >= 0) {
		own->ssns[own->socket_count] = ssn;
		own->fds[++own->socket_count] = (struct pollfd){ fd, POLLIN };
	}
	return fd;
}

static bool set_network(struct own_adapter *own, const struct settings *settings,
			unsigned int which)
{
	char *changes = NULL;
	bool ok;

	for (enum setting setting = SETTING_PC_FORMAT + 1; setting < SETTING_COUNT; setting++)
		if (which & BIT(setting))
			setting_append(&changes, settings, setting);
	ok = !changes || !control_run(&own->reply, "network set %s%s", own->network, changes);
	free(changes);
	return ok;
}

static bool stop_test(struct own_adapter *own)
{
	unsigned int changed = own->changed;

	while (own->socket_count)
		close(own->fds[own->socket_count--].fd);
	own->dialogue_count = 0;
	own->changed = 0;
	return set_network(own, &own->usual, changed);
}

static void start_test(struct own_adapter *own, const struct script_line *line)
{
	struct settings settings = own->usual;

	if (line->count < 2 || strcmp(line->words[1], own->dialect->name)) {
		printf("cannot play that: the network is %s\n", own->dialect->name);
		return;
	}
	for (unsigned int i = 2; i < line->count; i += 2) {
		if (!settings_read_pair(&settings, line, line->words + i)) {
			puts("cannot read the settings");
			return;
		}
	}
	if (!settings_same_network(&settings, &own->usual)) {
		puts("cannot change the network's SCCP layout or point codes");
	} else if (!stop_test(own) || !set_network(own, &settings, settings.given)) {
		printf("cannot set the network: %s\n", own->reply.error);
	} else {
		own->changed = settings.given;
		reply_to(listen_on(own, own->address.ssn));
	}
}

static struct own_dialogue *find_dialogue(struct own_adapter *own, int64_t number)
{
	for (size_t i = 0; i < own->dialogue_count; i++)
		if (own->dialogues[i].number == number)
			return &own->dialogues[i];
	return NULL;
}

static int send_message(struct own_adapter *own, int64_t number, const struct message *message)
{
	struct own_dialogue *known = find_dialogue(own, number), dialogue = { number };
	struct vocabulary vocabulary = vocabulary_of(own);
	const struct part *head = &message->head;
	struct tcap_addr to = {}, from = own->address;
	struct tcap_buf request;
	int err;

	dialogue = known ? *known : dialogue;
	for (unsigned int i = 0; i < own->socket_count; i++)
		if (own->ssns[i] == part_number(head, FIELD_SOCKET))
			dialogue.socket = i;
	if (!own->socket_count)
		return -ENOTCONN;
	request_build(&vocabulary, message, &request);
	request.msg.dialogue = dialogue.handle;
	address_apply(part_get(head, FIELD_TO), vocabulary.pc_format, &to);
	if (part_get(head, FIELD_TO))
		tcap_set_peer(&request, &to);
	from.ssn = own->ssns[dialogue.socket];
	address_apply(part_get(head, FIELD_FROM), vocabulary.pc_format, &from);
	if (part_get(head, FIELD_FROM))
		tcap_put_local_addr(&request, &from);
	err = tcap_send(own->fds[1 + dialogue.socket].fd, &request, 0);
	dialogue.handle = request.msg.dialogue;
	if (err >= 0 && head->kind == KIND_BEGIN && !add_dialogue(own, dialogue))
		return -ENOSPC;
	return err;
}

static void send_line(struct own_adapter *own, const struct script_line *line)
{
	struct message message = {};
	int64_t number;

	if (line->count > 2 && word_to_number(line->words[1], 0, INT64_MAX, &number) &&
	    read_message_line(own->dialect, &own->usual, line, 2, APP_SENDS, &message))
		reply_to(send_message(own, number, &message));
	else
		puts("cannot read the request");
	message_clear(&message);
}

static void count_open(struct own_adapter *own)
{
	unsigned long long sum = 0;

	for (unsigned int i = 0; i < own->socket_count; i++) {
		__u32 count = 0;

		getsockopt(own->fds[1 + i].fd, SOL_TCAP, TCAP_DIALOGUES, &count,
			   &(socklen_t){ sizeof(count) });
		sum += count;
	}
	printf("ok %llu\n", sum);
}

static void obey(struct own_adapter *own, const struct script_line *line)
{
	const char *command = line->words[0];
	int64_t ssn;

	tell_events(own);
	if (!strcmp(command, "start"))
		start_test(own, line);
	else if (!strcmp(command, "send"))
		send_line(own, line);
	else if (!strcmp(command, "listen") && word_to_number(line->words[1] ?: "", 2, 255, &ssn))
		reply_to(listen_on(own, ssn));
	else if (!strcmp(command, "open"))
		count_open(own);
	else if (strcmp(command, "sync") && strcmp(command, "stop"))
		puts("cannot do that");
	else if (!strcmp(command, "sync") || stop_test(own))
		reply_to(0);
	else
		printf("cannot set the network back: %s\n", own->reply.error);
}

/* The runner's side of the pipe is read as the runner reads ours. */
static void serve(struct own_adapter *own)
{
	struct process *runner = must(calloc(1, sizeof(*runner)));
	unsigned int number = 0;
	char *text;

	runner->console = STDIN_FILENO;
	own->fds[0] = (struct pollfd){ STDIN_FILENO, POLLIN };
	while (!fflush(stdout) && !runner->ended && poll(own->fds, 1 + own->socket_count, -1) > 0) {
		while ((text = process_read(runner, 0))) {
			struct script_line line = { "standard input", ++number };

			text[strcspn(text, "\r")] = '\0';
			if (!script_line_split(&line, text))
				puts("cannot read that");
			else if (line.count)
				obey(own, &line);
			script_line_free(&line);
			fflush(stdout);
		}
		tell_events(own);
	}
	free(runner);
}

static void do_nothing(int signal)
{
}

static bool prepare(struct own_adapter *own, char *const *words, size_t count, char **name)
{
	struct sigaction interrupt = { .sa_handler = do_nothing };

	if (count > 2)
		return conform_error("\"adapter\" takes a network and an address, and no more");
	if (!stack_read_settings(&own->reply, count ? words[0] : NULL, &own->usual, name))
		return conform_error("%s", own->reply.error);
	own->network = *name;
	own->dialect = own->usual.values[SETTING_VARIANT] ? &ansi_dialect : &itu_dialect;
	if (tcap_parse_addr(count > 1 ? words[1] : "ssn=6", vocabulary_of(own).pc_format,
			    &own->address) || !own->address.ssn)
		return conform_error("\"%s\" is not an address such as ssn=6", words[1]);
	/* However it is stopped, it sets the network back. */
	sigaction(SIGINT, &interrupt, NULL);
	sigaction(SIGTERM, &interrupt, NULL);
	sigaction(SIGHUP, &interrupt, NULL);
	signal(SIGPIPE, SIG_IGN);
	return true;
}

int own_adapter_main(char *const *words, size_t count)
{
	struct own_adapter *own = must(calloc(1, sizeof(*own)));
	char *network = NULL, *build;
	bool ok = prepare(own, words, count, &network);

	if (ok) {
		build = stack_build();
		printf("hello " ADAPTER_VERSION " %s, network %s\n", build, network);
		free(build);
		serve(own);
		ok = stop_test(own) || conform_error("%s", own->reply.error);
	}
	free(network);
	free(own);
	return ok ? EXIT_SUCCESS : EXIT_USAGE;
}
