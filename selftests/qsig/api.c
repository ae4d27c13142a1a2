// SPDX-License-Identifier: GPL-2.0
/* What the scenarios cannot reach: handlers, limits, wrong arguments and names. */

#include <errno.h>

#include "lib/harness.h"
#include "rig.h"

#define TO_END	"aa{800100 820100} "

static int start_active(const char *kind)
{
	rig_start(QSIG_SIDE_A);
	return rig_active(kind);
}

static void echo(struct qsig_pinx *pinx, const struct qsig_event *event, void *calls)
{
	int call = event->call.id;

	++*(int *)calls;
	CHECK_EQ(0, qsig_result(pinx, call, event->invoke_id, event->data, event->len, 0));
	CHECK_EQ(-ESRCH, qsig_result(pinx, call, event->invoke_id, NULL, 0, 0));
}

TEST(operation_has_its_own_handler)
{
	int calls = 0;
	const struct qsig_operation operation = {
		{ .oid_len = 2, .oid = { 0x2a, 3 } }, QSIG_CONFIRMED, echo, &calls
	};

	start_active(RIG_CONNECTION);
	CHECK_EQ(0, qsig_register(rig.pinx, &operation));
	CHECK_EQ(-EEXIST, qsig_register(rig.pinx, &operation));
	rig_send(X, "0001 62 1c(9f" TO_END "a1{02028000 06{2a03} 04{beef}})");
	rig_expect(X, "8001 62 1c(9f" TO_END "a2{02028000 30{06{2a03} 04{beef}}})");
	CHECK_EQ(1, calls);
	rig_no_event();
}

static void clear_on_sight(struct qsig_pinx *pinx, const struct qsig_event *event, void *context)
{
	qsig_call_clear(pinx, event->call.id, 21);
}

TEST(handler_may_clear_the_call)
{
	rig_start(QSIG_SIDE_A);
	rig.handler = clear_on_sight;
	rig_send(X, "0001 05" RIG_CONNECTION "1c(9f 920120 0500) 70(8032303031)");
	rig_expect(X, "8001 02 18(ac)");
	rig_expect(X, "8001 4d 08(8195)");
	rig_expect(Y, "0001 05 a1" RIG_CONNECTION "70(8032303031) 94 31(81)");
	rig_expect(Y, "0001 4d 08(8195)");
	rig_stop();
}

TEST(invocations_are_limited_both_ways)
{
	const struct qsig_invoke invoke = { { 77 }, .timeout_ms = 1000 };
	int call = start_active(RIG_CALL);

	CHECK_EQ(0, qsig_register(rig.pinx, &(struct qsig_operation){ { 77 }, QSIG_CONFIRMED }));
	for (int id = 1; id <= QSIG_INVOCATIONS_MAX; id++) {
		CHECK_EQ(id, qsig_invoke(rig.pinx, call, &invoke, 0));
		rig_send(X, "0001 62 1c(9f a1{0201%02x 02014d})", id);
	}
	CHECK_EQ(QSIG_INVOCATIONS_MAX, rig.event_count);
	rig_forget();
	CHECK_EQ(-ENOBUFS, qsig_invoke(rig.pinx, call, &invoke, 0));
	rig_send(X, "0001 62 1c(9f a1{02017f 02014d})");
	rig_expect(X, "8001 62 1c(9f a4{02017f 810103})");
	rig_stop();
}

TEST(waiting_elements_are_limited)
{
	int call = start_active(RIG_CALL);

	for (int i = 0; i < QSIG_PENDING_MAX; i++)
		CHECK_EQ(0, qsig_notify(rig.pinx, call, 1, NULL, 0, QSIG_HOLD));
	CHECK_EQ(-ENOBUFS, qsig_notify(rig.pinx, call, 1, NULL, 0, QSIG_HOLD));
	rig_expect_nothing(X);
	rig_stop();
}

TEST(largest_argument_fills_a_message)
{
	struct bytes fits = bytes("04{00*240}"), more = bytes("04{00*241}");
	struct qsig_invoke invoke = { { 77 }, more.data, more.len, QSIG_TO_NEXT };
	int call = start_active(RIG_CALL);

	CHECK_EQ(-EMSGSIZE, qsig_invoke(rig.pinx, call, &invoke, 0));
	invoke.argument = fits.data;
	invoke.len = fits.len;
	CHECK(qsig_invoke(rig.pinx, call, &invoke, 0) > 0);
	rig_settle();
	CHECK_EQ(QSIG_MESSAGE_MAX, rig.links[X].messages[0].len);
	rig_expect(X, "8001 62 1c(9f a1{0201.. 02014d 04{00*240}})");
}

TEST(calls_on_a_link_are_limited)
{
	const struct qsig_setup call = { "3001" }, connection = { "3001", .independent = true };

	rig_start(QSIG_SIDE_A);
	for (int i = 0; i < 30; i++)
		CHECK(qsig_call_new(rig.pinx, &call) > 0);
	CHECK_EQ(-EBUSY, qsig_call_new(rig.pinx, &call));
	rig_send(X, "0001 05 04(8090a3) 18(a3)" RIG_OWN_NUMBER);
	rig_expect(X, "8001 5a 08(81a2)");
	for (int i = 30; i < QSIG_CALLS_MAX; i++)
		CHECK(qsig_call_new(rig.pinx, &connection) > 0);
	CHECK_EQ(-EBUSY, qsig_call_new(rig.pinx, &connection));
	rig_send(X, "0001 05" RIG_CONNECTION RIG_OWN_NUMBER);
	rig_expect(X, "8001 5a 08(81aa)");
	rig_stop();
}

TEST(tables_are_limited)
{
	struct qsig_link *link;
	char prefix[16];

	rig_start(QSIG_SIDE_A);
	for (int i = RIG_LINKS; i <= QSIG_LINKS_MAX; i++)
		CHECK_EQ(i < QSIG_LINKS_MAX ? 0 : -ENOSPC,
			 qsig_link_add(rig.pinx, &(struct qsig_link_config){}, &link));
	for (int i = 3; i <= QSIG_ROUTES_MAX; i++) {
		snprintf(prefix, sizeof(prefix), "9%d", i);
		CHECK_EQ(i < QSIG_ROUTES_MAX ? 0 : -ENOSPC,
			 qsig_route_add(rig.pinx, prefix, 0, NULL));
	}
	for (int i = 0; i <= QSIG_OPERATIONS_MAX; i++)
		CHECK_EQ(i < QSIG_OPERATIONS_MAX ? 0 : -ENOSPC,
			 qsig_register(rig.pinx, &(struct qsig_operation){ { i } }));
	rig_stop();
}

TEST(wrong_arguments_send_nothing)
{
	int call = start_active(RIG_CALL);
	const uint8_t broken[] = { 0x30, 0x05 };
	struct qsig_pinx *pinx = rig.pinx;

	CHECK_EQ(-EINVAL, qsig_call_new(pinx, &(struct qsig_setup){}));
	CHECK_EQ(-EINVAL, qsig_call_new(pinx, &(struct qsig_setup){ "30a1" }));
	CHECK_EQ(-EINVAL, qsig_call_new(pinx, &(struct qsig_setup){ "300100000000000000000" }));
	CHECK_EQ(-EINVAL, qsig_call_new(pinx, &(struct qsig_setup){ "3001", .bearer = broken, 2 }));
	CHECK_EQ(-ENETUNREACH, qsig_call_new(pinx, &(struct qsig_setup){ "1001" }));
	CHECK_EQ(-ENETUNREACH, qsig_call_new(pinx, &(struct qsig_setup){ "30" }));
	CHECK_EQ(-ENOENT, qsig_call_answer(pinx, call + 1));
	CHECK_EQ(-ENOTCONN, qsig_call_answer(pinx, call));
	CHECK_EQ(-ENOTCONN, qsig_call_start(pinx, call));
	CHECK_EQ(-EINVAL, qsig_call_clear(pinx, call, 128));
	CHECK_EQ(-EINVAL, qsig_invoke(pinx, call, &(struct qsig_invoke){ {}, broken, 2 }, 0));
	CHECK_EQ(-EINVAL, qsig_invoke(pinx, call, &(struct qsig_invoke){ .address = "1" }, 0));
	CHECK_EQ(-EINVAL, qsig_invoke(pinx, call, &(struct qsig_invoke){}, 2));
	CHECK_EQ(-ESRCH, qsig_invoke(pinx, call, &(struct qsig_invoke){ .linked = true }, 0));
	CHECK_EQ(-ESRCH, qsig_reject(pinx, call, 1, QSIG_MISTYPED_ARGUMENT, 0));
	CHECK_EQ(-EINVAL, qsig_notify(pinx, call, 3, NULL, 0, 0));
	CHECK_EQ(-EINVAL, qsig_set_timer(pinx, QSIG_T308, 0));
	CHECK_EQ(-EINVAL, qsig_link_restart(rig.links[X].link, 31));
	rig_expect_nothing(X);
}

TEST(own_bearer_is_sent)
{
	const struct qsig_setup setup = { "3001", "1000", .bearer = (uint8_t[]){ 0x88, 0x90 }, 2 };

	rig_start(QSIG_SIDE_B);
	CHECK_EQ(0, qsig_call_start(rig.pinx, qsig_call_new(rig.pinx, &setup)));
	rig_expect(X, "0001 05 a1 04(8890) 18(a1839e) 6c(8031303030) 70(8033303031)");
}

TEST(side_b_yields_a_channel)
{
	struct qsig_call_info info;
	int call;

	rig_start(QSIG_SIDE_B);
	call = qsig_call_new(rig.pinx, &(struct qsig_setup){ "3001" });
	CHECK_EQ(0, qsig_call_start(rig.pinx, call));
	rig_forget();
	rig_send(X, "0001 05 04(8090a3) 18(a9839e)" RIG_OWN_NUMBER);
	rig_expect(X, "8001 02 18(a9839e)");
	rig_send(X, "8001 02 18(a98381)");
	CHECK_EQ(0, qsig_call_get(rig.pinx, call, &info));
	CHECK(info.channel == 1 && info.state == QSIG_OUTGOING_PROCEEDING);
}

static int decode(const char *notation, struct qsig_name *name)
{
	struct bytes argument = bytes("%s", notation);

	check_context("%s", notation);
	return qsig_name_decode(&(struct qsig_event){
		QSIG_EVENT_INVOKE, .data = argument.data, .len = argument.len
	}, name);
}

TEST(names_in_every_form)
{
	static const struct {
		const char *argument;
		bool ours;	/* the form that we send */
		struct qsig_name name;
	} rows[] = {
		{ "80{5a6feb}", true, { .text = "Zoë" } },
		{ "82{41}", true, { 0, QSIG_PRESENTATION_RESTRICTED, "A" } },
		{ "a1{04{e282ac} 020109}", true, { .text = "€" } },
		{ "a3{04{d096} 020109}", true, { 0, QSIG_PRESENTATION_RESTRICTED, "Ж" } },
		{ "8400", true, { 0, QSIG_PRESENTATION_UNAVAILABLE } },
		{ "8700", true, { 0, QSIG_PRESENTATION_RESTRICTED } },
		{ "a1{04{b6} 020106}", false, { .text = "Ж" } },
		{ "a1{04{0416} 020108}", false, { .text = "Ж" } },
		{ "a1{04{e9}}", false, { .text = "é" } },
		{ "a1{04{e9} 020109}", false, { .text = "é" } },
		{ "30{80{41} a5{06012a 0500}}", false, { .text = "A" } },
	};
	struct qsig_name name;
	struct bytes sent;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		CHECK_EQ(0, decode(rows[i].argument, &name));
		check_string(rows[i].name.text, name.text);
		CHECK_EQ(rows[i].name.presentation, name.presentation);
		sent.len = qsig_name_encode(&name, sent.data, BYTES_MAX);
		CHECK_EQ(rows[i].ours, bytes_match(&sent, rows[i].argument));
	}
}

TEST(faulty_names)
{
	static const char *const arguments[] = {
		"", "8000", "80{41*51}", "8401ff", "0500", "3000", "a1{020101}", "a1{04{41} 0500}",
	};
	struct qsig_name name;
	uint8_t out[100];

	for (size_t i = 0; i < ARRAY_SIZE(arguments); i++)
		CHECK_EQ(-EBADMSG, decode(arguments[i], &name));
	name = (struct qsig_name){ .text = "\xff" };
	CHECK_EQ(-EILSEQ, qsig_name_encode(&name, out, sizeof(out)));
	CHECK_EQ(0, decode("80{e9*50}", &name));
	CHECK_EQ(52, qsig_name_encode(&name, out, sizeof(out)));
	CHECK_EQ(-EMSGSIZE, qsig_name_encode(&name, out, 51));
	name.text[100] = 'x';
	CHECK_EQ(-EMSGSIZE, qsig_name_encode(&name, out, sizeof(out)));
}
