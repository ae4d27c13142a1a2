// SPDX-License-Identifier: GPL-2.0
/* The purposes that ETS 300 806-1 cannot test from outside, tested at the API of an end PINX. */

#include <errno.h>

#include "lib/harness.h"
#include "rig.h"

#define OPERATION	77
#define TO_END		"aa{800100 820100} "
#define INVOKE		"a1{020105 02014d 0401aa} "
#define FACILITY	"1c(9f" TO_END INVOKE ") "
#define UNKNOWN		"1c(9f" TO_END "a1{020105 0202270f}) "
#define NOTIFICATION	"27(81) "
#define CAUSE		"08(8190) "
#define PROGRESS	"1e(8188) "

static void start(void)
{
	rig_start(QSIG_SIDE_A);
	CHECK_EQ(0, qsig_register(rig.pinx, &(struct qsig_operation){ { OPERATION } }));
}

static int start_active(const char *kind)
{
	start();
	return rig_active(kind);
}

static void check_state(int call, enum qsig_state state)
{
	struct qsig_call_info info = {};

	CHECK_EQ(state ? 0 : -ENOENT, qsig_call_get(rig.pinx, call, &info));
	CHECK_EQ(state, info.state);
}

static void check_invoke(int call, enum qsig_profile profile)
{
	const struct qsig_event *event = rig_event(QSIG_EVENT_INVOKE);
	struct bytes argument = bytes_from(event->data, event->len);

	CHECK(event->call.id == call && event->invoke_id == 5 && event->code.local == OPERATION);
	CHECK_EQ(profile, event->profile);
	check_bytes(&argument, "0401aa");
}

static void facility_in_clearing(const char *kind, const char *type)
{
	int call = start_active(kind);

	rig_send(X, "0001 %s" CAUSE FACILITY, type);
	check_invoke(call, QSIG_PROFILE_EXTENSIONS);
	CHECK_EQ(QSIG_CAUSE_NORMAL, rig_event(QSIG_EVENT_CLEARED)->value);
}

TEST(TP2014_facility_in_disconnect)
{
	facility_in_clearing(RIG_CALL, "45");
}

TEST(TP2016_facility_in_release)
{
	facility_in_clearing(RIG_CALL, "4d");
}

TEST(TP2017_facility_in_release_complete)
{
	facility_in_clearing(RIG_CALL, "5a");
}

TEST(TP2076_facility_in_release)
{
	facility_in_clearing(RIG_CONNECTION, "4d");
}

TEST(TP2077_facility_in_release_complete)
{
	facility_in_clearing(RIG_CONNECTION, "5a");
}

static void rose_profile(const char *kind)
{
	int call = start_active(kind);

	rig_send(X, "0001 62 1c(91" INVOKE ")");
	check_invoke(call, QSIG_PROFILE_ROSE);
}

TEST(TP2042_profile_is_reported)
{
	rose_profile(RIG_CALL);
}

TEST(TP2249_profile_is_reported)
{
	rose_profile(RIG_CONNECTION);
}

static void discarded(const char *kind, const char *contents, const char *counter)
{
	int call = start_active(kind);

	rig_send(X, "0001 62 1c(%s)", contents);
	rig_no_event();
	rig_expect_nothing(X);
	CHECK_EQ(1, rig_counter(counter));
	check_state(call, QSIG_ACTIVE);
	rig_stop();
}

static void not_asn1(const char *kind)
{
	discarded(kind, "9f" TO_END "a17f0201", "elements-discarded");
	discarded(kind, "9f" INVOKE "ff", "elements-discarded");
	discarded(kind, "9f", "elements-discarded");
}

TEST(TP2213_not_asn1)
{
	not_asn1(RIG_CALL);
}

TEST(TP2251_not_asn1)
{
	not_asn1(RIG_CONNECTION);
}

TEST(TP2254_foreign_profile)
{
	discarded(RIG_CALL, "92" INVOKE, "apdus-discarded");
	discarded(RIG_CONNECTION, "92" INVOKE, "apdus-discarded");
}

/* State 6 ends before the user hears of the call, so only a Reject can be due in it. */
static void nothing_in_state_6(const char *kind, const char *proceeding)
{
	start();
	rig_send(X, "0001 05 %s" UNKNOWN RIG_OWN_NUMBER, kind);
	rig_expect(X, "8001 02 %s", proceeding);
	rig_expect(X, "8001 62 1c(9f" TO_END "a4{020105 810101})");
	CHECK_EQ(QSIG_INCOMING_PROCEEDING, rig_event(QSIG_EVENT_INCOMING)->call.state);
}

TEST(TP2210_no_facility_in_state_6)
{
	nothing_in_state_6(RIG_CALL, "18(a98381)");
}

TEST(TP2217_no_facility_in_state_6)
{
	nothing_in_state_6(RIG_CONNECTION, "18(ac)");
}

static int release_from(int call, enum qsig_state state)
{
	check_state(call, state);
	CHECK_EQ(0, qsig_call_clear(rig.pinx, call, QSIG_CAUSE_NORMAL));
	rig_expect(X, "8001 4d" CAUSE);
	check_state(call, QSIG_RELEASE_REQUEST);
	return call;
}

static void nothing_in_state_19(enum qsig_destination destination)
{
	const struct qsig_invoke invoke = { { OPERATION }, .destination = destination };
	int call = release_from(start_active(RIG_CONNECTION), QSIG_ACTIVE);

	CHECK_EQ(-ENOTCONN, qsig_invoke(rig.pinx, call, &invoke, 0));
	rig_expect_nothing(X);
}

TEST(TP2073_no_facility_in_state_19)
{
	nothing_in_state_19(QSIG_TO_NEXT);
}

TEST(TP2218_no_network_facility_in_state_19)
{
	nothing_in_state_19(QSIG_TO_END);
}

static int accept_connection(void)
{
	int call;

	start();
	call = rig_incoming(RIG_CONNECTION);
	check_state(call, QSIG_INCOMING_PROCEEDING);
	CHECK_EQ(0, qsig_call_answer(rig.pinx, call));
	rig_expect(X, "8001 07");
	return call;
}

TEST(TP2049_accept)
{
	check_state(accept_connection(), QSIG_CONNECT_REQUEST);
}

TEST(TP2057_release_in_state_8)
{
	release_from(accept_connection(), QSIG_CONNECT_REQUEST);
}

TEST(TP2058_release_in_state_10)
{
	release_from(start_active(RIG_CONNECTION), QSIG_ACTIVE);
}

static int fail_link_for(unsigned int ms)
{
	int call = start_active(RIG_CONNECTION);

	q921_release(&rig.links[X].peer);
	rig_event(QSIG_EVENT_LINK_DOWN);
	rig_wait(ms);
	return call;
}

TEST(TP2139_t309_at_least)
{
	check_state(fail_link_for(81000), QSIG_ACTIVE);
	rig_no_event();
}

TEST(TP2140_t309_at_most)
{
	check_state(fail_link_for(98999), QSIG_NULL);
	CHECK_EQ(QSIG_CAUSE_OUT_OF_ORDER, rig_event(QSIG_EVENT_CLEARED)->value);
}

TEST(TP2164_release_leads_to_idle)
{
	int call = start_active(RIG_CONNECTION);

	rig_send(X, "0001 4d" CAUSE);
	CHECK_EQ(call, rig_event(QSIG_EVENT_CLEARED)->call.id);
	CHECK_EQ(call, rig_event(QSIG_EVENT_RELEASED)->call.id);
	check_state(call, QSIG_NULL);
}

static int with_notification(int (*reach)(const char *kind))
{
	int call;

	start();
	call = reach(RIG_CALL);
	CHECK_EQ(0, qsig_notify(rig.pinx, call, 1, NULL, 0, QSIG_HOLD));
	rig_expect_nothing(X);
	return call;
}

TEST(TP2167_notification_with_alerting)
{
	int call = with_notification(rig_incoming);

	CHECK_EQ(0, qsig_call_alert(rig.pinx, call));
	rig_expect(X, "8001 01" NOTIFICATION);
}

TEST(TP2168_notification_with_connect)
{
	int call = with_notification(rig_incoming);

	CHECK_EQ(0, qsig_call_answer(rig.pinx, call));
	rig_expect(X, "8001 07" NOTIFICATION);
}

TEST(TP2170_notification_with_disconnect)
{
	int call = with_notification(rig_active);

	CHECK_EQ(0, qsig_call_clear(rig.pinx, call, QSIG_CAUSE_NORMAL));
	rig_expect(X, "8001 45" CAUSE NOTIFICATION);
}

TEST(TP2171_notification_with_progress)
{
	int call = with_notification(rig_incoming);

	CHECK_EQ(0, qsig_call_progress(rig.pinx, call, 8));
	rig_expect(X, "8001 03" PROGRESS NOTIFICATION);
}

TEST(TP2172_notification_with_facility)
{
	int call = with_notification(rig_active);

	CHECK_EQ(1, qsig_invoke(rig.pinx, call, &(struct qsig_invoke){ { OPERATION } }, 0));
	rig_expect(X, "8001 62 1c(9f" TO_END "a1{020101 02014d})" NOTIFICATION);
}

TEST(TP2174_notify_in_state_10)
{
	int call = start_active(RIG_CALL);

	CHECK_EQ(0, qsig_notify(rig.pinx, call, 1, NULL, 0, 0));
	rig_expect(X, "8001 6e" NOTIFICATION);
	check_state(call, QSIG_ACTIVE);
}

TEST(TP2181_notification_in_setup)
{
	start();
	rig_send(X, "0001 05" RIG_CALL NOTIFICATION RIG_OWN_NUMBER);
	CHECK_EQ(1, rig_event(QSIG_EVENT_NOTIFICATION)->value);
}

static int notification_in(const char *message)
{
	int call = start_active(RIG_CALL);

	rig_send(X, "0001 %s" NOTIFICATION, message);
	CHECK_EQ(1, rig_event(QSIG_EVENT_NOTIFICATION)->value);
	return call;
}

TEST(TP2182_notification_in_disconnect)
{
	notification_in("45" CAUSE);
}

TEST(TP2183_notification_in_progress)
{
	notification_in("03" PROGRESS);
}

TEST(TP2184_notification_in_facility)
{
	notification_in("62 1c(9f 8b0100 a1{020105 0202270f})");
}

TEST(TP2185_notify)
{
	check_state(notification_in("6e"), QSIG_ACTIVE);
}

TEST(TP2195_notification_reaches_the_user)
{
	const struct qsig_event *event;
	struct bytes data;
	int call;

	start();
	call = qsig_call_new(rig.pinx, &(struct qsig_setup){ "3001" });
	CHECK_EQ(0, qsig_call_start(rig.pinx, call));
	rig_send(X, "8001 01 27(c0 30{06032b0c09})");
	event = rig_event(QSIG_EVENT_NOTIFICATION);
	data = bytes_from(event->data, event->len);
	CHECK(event->call.id == call && event->value == 0x40);
	check_bytes(&data, "30{06032b0c09}");
}
