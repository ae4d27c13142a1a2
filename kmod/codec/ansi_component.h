/* SPDX-License-Identifier: GPL-2.0 */
/* ANSI components (T1.114.3). */
#ifndef TCAP_CODEC_ANSI_COMPONENT_H
#define TCAP_CODEC_ANSI_COMPONENT_H

#include "tcap.h"

enum tcap_fault ansi_decode_component(struct ber_reader *r, struct tcap_comp *comp);
bool ansi_decode_wrapped_error(struct ber_reader r, struct tcap_comp *comp);
bool ansi_get_transaction_problem(struct tcap_view components, u8 *problem);
void ansi_encode_component(struct ber_writer *w, const struct tcap_comp *comp);

#endif
