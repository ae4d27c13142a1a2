/* SPDX-License-Identifier: GPL-2.0 */
/* The ITU dialogue portion (Q.773 4.2.3). */
#ifndef TCAP_CODEC_ITU_PORTION_H
#define TCAP_CODEC_ITU_PORTION_H

#include "tcap.h"

enum tcap_fault itu_decode_portion(struct tcap_view contents,
				   struct tcap_portion *portion);
void itu_encode_portion(struct ber_writer *w, const struct tcap_portion *portion);

#endif
