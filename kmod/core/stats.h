/* SPDX-License-Identifier: GPL-2.0 */
/* A network's counters. Their names are ABI; their order is not. */
#ifndef TCAP_STATS_H
#define TCAP_STATS_H

#include <linux/types.h>

/* Runs that are indexed by a type follow the order of its enum. */
#define TCAP_COUNTERS(X)						\
	/* Q.752 table 13: messages and components by type. */		\
	X(tc_rx_uni) X(tc_rx_begin) X(tc_rx_continue) X(tc_rx_end)	\
	X(tc_rx_abort)							\
	X(tc_tx_uni) X(tc_tx_begin) X(tc_tx_continue) X(tc_tx_end)	\
	X(tc_tx_abort)							\
	X(tc_rx_invoke) X(tc_rx_result) X(tc_rx_error) X(tc_rx_reject)	\
	X(tc_tx_invoke) X(tc_tx_result) X(tc_tx_error) X(tc_tx_reject)	\
	/* Q.752 table 14: protocol errors and timeouts. */		\
	X(tc_rx_p_abort) X(tc_tx_p_abort)				\
	X(tc_local_reject) X(tc_invoke_timeout) X(tc_guard_timeout)	\
	X(tc_notice) X(tc_dialogue_limit) X(tc_invocation_limit)	\
	X(tc_tx_refused) X(tc_repeated) X(tc_application_away)		\
	/* How often each setting for peers that bend the rules was used. */ \
	X(tc_loose_portion) X(tc_loose_permission)			\
	X(tc_loose_error_code) X(tc_loose_uni) X(tc_invoke_answer)	\
	/* Q.752 tables 7 to 9. */					\
	X(sccp_rx) X(sccp_tx) X(sccp_rx_returned) X(sccp_tx_returned)	\
	X(sccp_translated) X(sccp_relayed) X(sccp_segmented)		\
	X(sccp_reassembled) X(sccp_rx_management) X(sccp_tx_management)	\
	X(screen_steered) X(screen_tx_abort)				\
	X(m3ua_recovery_queued) X(m3ua_unknown_peer)			\
	X(m3ua_changed_over)						\
	/* Why something was not delivered, or not sent. */		\
	X(drop_tc_unknown_type) X(drop_tc_incorrect)			\
	X(drop_tc_malformed) X(drop_tc_unknown_id)			\
	X(drop_tc_wrong_peer) X(drop_tc_dialogue_portion)		\
	X(drop_tc_permission) X(drop_tc_no_listener)			\
	X(drop_tc_dialogue_limit) X(drop_tc_component_limit)		\
	X(drop_tc_reject_limit) X(drop_tc_receive_buffer)		\
	X(drop_tc_unclaimed_notice)					\
	X(drop_sccp_unknown_type) X(drop_sccp_malformed)		\
	X(drop_sccp_no_translation) X(drop_sccp_no_subsystem)		\
	X(drop_sccp_hop_counter) X(drop_sccp_relay_failed)		\
	X(drop_sccp_segment_order) X(drop_sccp_reassembly_limit)	\
	X(drop_sccp_reassembly_timeout)					\
	X(drop_screen_rule) X(drop_screen_limit)			\
	X(drop_screen_unjudged)						\
	X(drop_m3ua_malformed) X(drop_m3ua_unexpected)			\
	X(drop_m3ua_too_large) X(drop_m3ua_foreign_label)		\
	X(drop_m3ua_recovery_timeout) X(drop_m3ua_link_lost)		\
	X(drop_m3ua_unacknowledged)					\
	X(drop_status_limit) X(drop_reply_rate) X(drop_reply_unsent)	\
	X(drop_no_memory)

#define TCAP_LINK_COUNTERS(X)						\
	X(rx_data) X(tx_data) X(rx_octets) X(tx_octets)			\
	X(rx_management) X(tx_management) X(rx_errors) X(tx_errors)	\
	X(rx_by_worker) X(tx_full) X(associations) X(restarts)		\
	X(heartbeat_timeouts) X(rx_late) X(silence_timeouts)		\
	X(drain_timeouts)

#define TCAP_COUNTER_ENUM(name)		TCAP_STAT_##name,
#define TCAP_LINK_COUNTER_ENUM(name)	TCAP_LINK_STAT_##name,

enum tcap_counter {
	TCAP_COUNTERS(TCAP_COUNTER_ENUM)
	__TCAP_STAT_CNT
};

enum tcap_link_counter {
	TCAP_LINK_COUNTERS(TCAP_LINK_COUNTER_ENUM)
	__TCAP_LINK_STAT_CNT
};

struct tcap_stats {
	u64 counters[__TCAP_STAT_CNT];
};

extern const char * const tcap_counter_names[__TCAP_STAT_CNT];
extern const char * const tcap_link_counter_names[__TCAP_LINK_STAT_CNT];

#endif
