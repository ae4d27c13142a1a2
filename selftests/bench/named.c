// SPDX-License-Identifier: GPL-2.0
/* The exchange as a sendRoutingInfoForSM, encoded and decoded at both ends: in C and in Python. */
#include <sys/wait.h>
#include <unistd.h>

#include <tcap/map.h>

#include "exchange.h"

#define OPERATION	"sendRoutingInfoForSM"
#define MSISDN		"447700900123"
#define IMSI		"001010000000123"
#define SWITCH		"447700900900"
#define SWITCH_FIELD	"locationInfoWithLMSI.networkNode-Number"
#define SCRIPT		"selftests/bench/exchange.py"

static struct map_value value;

static void read_or_die(const struct map_context *context, const struct tcap_buf *event,
			enum tcap_rec_type type)
{
	if (map_read(&value, context, tcap_find(event, type)))
		errx(EXIT_FAILURE, "%s", map_explain(&value));
}

static void expect(const char *path, const char *text)
{
	if (strcmp(map_get(&value, path) ?: "", text))
		errx(EXIT_FAILURE, "a wrong %s", path);
}

static void serve_in_c(const struct workload *load)
{
	const struct map_context *newest = map_context_for(OPERATION), *context;
	int fd = node_socket(load, SERVER);
	unsigned int i, count;

	server_ready();
	for (;;) {
		count = receive_events(fd, load->window, 0);
		for (i = 0; i < count; i++) {
			context = map_accept(fd, &events[i], newest);
			read_or_die(context, &events[i], TCAP_INVOKE);
			expect("msisdn", MSISDN);
			map_start(&value, TCAP_RESULT, OPERATION);
			map_set(&value, "imsi", IMSI);
			map_set(&value, SWITCH_FIELD, SWITCH);
			tcap_start(&requests[i], TCAP_END, events[i].msg.dialogue);
			map_put(&requests[i], context, 1, &value);
		}
		send_requests(fd, count);
	}
}

static void drive_in_c(const struct workload *load, struct outcome *outcome)
{
	const struct map_context *context = map_context_for(OPERATION);
	int fd = node_socket(load, CLIENT);
	unsigned int i, count;
	struct meter meter;
	uint64_t number;

	for (meter_start(&meter, load, outcome); meter_is_running(&meter);) {
		count = meter_issue(&meter, &number);
		for (i = 0; i < count; i++) {
			map_start(&value, TCAP_INVOKE, OPERATION);
			map_set(&value, "msisdn", MSISDN);
			map_set(&value, "sm-RP-PRI", "true");
			map_set(&value, "serviceCentreAddress", "447700900001");
			tcap_start(&requests[i], TCAP_BEGIN, 0);
			requests[i].msg.cookie = number++;
			map_put_opening(&requests[i], context, NULL, NULL);
			map_put(&requests[i], context, 1, &value);
		}
		send_requests(fd, count);
		count = receive_events(fd, load->window, 0);
		for (i = 0; i < count; i++) {
			read_or_die(context, &events[i], TCAP_RESULT);
			expect("imsi", IMSI);
			expect(SWITCH_FIELD, SWITCH);
			meter_complete(&meter, events[i].msg.cookie);
		}
	}
	meter_finish(&meter);
}

/* Returns the number that the script prints. The server's says that it listens. */
static double run_script(const struct workload *load, enum side side)
{
	const struct tcap_addr own = node_address(load, side), server = node_address(load, SERVER);
	char local[TCAP_TEXT_SIZE], peer[TCAP_TEXT_SIZE], window[16], count[16], line[64] = "";
	int ends[2];

	sprintf(window, "%u", load->window);
	sprintf(count, "%u", side == CLIENT ? load->count : 0);
	if (pipe(ends))
		err(EXIT_FAILURE, "pipe");
	if (!spawn(load)) {
		dup2(ends[1], STDOUT_FILENO);
		execl(SCRIPT, SCRIPT, node_names[side], tcap_format_addr(&own, TCAP_PC_ITU, local),
		      tcap_format_addr(&server, TCAP_PC_ITU, peer), window, count, NULL);
		err(EXIT_FAILURE, SCRIPT);
	}
	close(ends[1]);
	if (read(ends[0], line, sizeof(line) - 1) <= 0)
		errx(EXIT_FAILURE, SCRIPT " failed");
	return strtod(line, NULL);
}

static void serve_in_python(const struct workload *load)
{
	run_script(load, SERVER);
	server_ready();
	wait(NULL);
}

static void drive_in_python(const struct workload *load, struct outcome *outcome)
{
	outcome->cost = run_script(load, CLIENT);
	wait(NULL);
}

const struct protocol map_in_c = { serve_in_c, drive_in_c };
const struct protocol map_in_python = { serve_in_python, drive_in_python };
