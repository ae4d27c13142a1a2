/* SPDX-License-Identifier: GPL-2.0 */
/* From a scenario's notation to octets. Each appends to @out, and may cut up @text. */
#ifndef CONFORM_QSIG_ENCODE_H
#define CONFORM_QSIG_ENCODE_H

#include "q931.h"

bool encode_append(struct octets *out, const void *data, size_t len);
/* HEX[*COUNT][+HEX[*COUNT]]... */
bool encode_hex(struct octets *out, char *text);
/* The contents that NAME=@text stands for. */
bool encode_value(struct octets *out, unsigned int id, char *text);
/* The whole element, after a shift if it needs one. */
bool encode_element(struct octets *out, unsigned int id, const struct octets *contents);

#endif
