# SPDX-License-Identifier: GPL-2.0
# What the product and its tests are both built from.

QSIG_SOURCES := $(wildcard tools/qsig/lib/*.c) kmod/codec/ber.c kmod/codec/rose.c
QSIG_LIBS = -Wl,--as-needed $(call pkg_libs,libosmogsm libosmocore)
QSIG_SONAME := libqsig.so.1
QSIG_SHARED := $(B)/lib/$(QSIG_SONAME).$(basename $(VERSION))
PINX_SOURCES := $(wildcard tools/qsig/pinx/*.c)
PINX_LIBS = $(QSIG_LIBS) $(call pkg_libs,json-c libpcap)
