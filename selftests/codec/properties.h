/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What must hold for any octets at all: every view lies inside the message,
 * and what is read can be written and then reads the same. The unit tests, the
 * corpus and the fuzz targets all feed these. Each returns whether the input
 * was faultless.
 */
#ifndef SELFTESTS_CODEC_PROPERTIES_H
#define SELFTESTS_CODEC_PROPERTIES_H

#include "describe.h"

enum layout { LAYOUT_ITU, LAYOUT_ANSI, LAYOUT_CHINA, LAYOUT_JAPAN, LAYOUT_COUNT };

extern const struct sccp_format formats[LAYOUT_COUNT];

bool holds_for_ber(struct tcap_view wire);
bool holds_for_rose(struct tcap_view wire);
bool holds_for_tcap(const struct tcap_syntax *syntax, struct tcap_view wire);
bool holds_for_sccp(struct sccp_format format, struct tcap_view wire);
bool holds_for_scmg(struct sccp_format format, struct tcap_view wire);
bool holds_for_address(struct sccp_format format, const struct tcap_addr *given);
bool holds_for_m3ua(struct tcap_view wire);

#endif
