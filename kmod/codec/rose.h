/* SPDX-License-Identifier: GPL-2.0 */
/* Remote operations (X.880): the components of ITU TCAP, and of QSIG. */
#ifndef TCAP_CODEC_ROSE_H
#define TCAP_CODEC_ROSE_H

#include "tcap.h"

/* @id_octets is the longest invoke ID: 1 in TCAP, 2 in QSIG. */
enum tcap_fault rose_decode(struct ber_reader *r, unsigned int id_octets,
			    struct tcap_comp *comp);
enum tcap_fault rose_decode_tcap(struct ber_reader *r, struct tcap_comp *comp);
void rose_encode(struct ber_writer *w, const struct tcap_comp *comp);

#endif
