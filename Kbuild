# SPDX-License-Identifier: GPL-2.0
obj-m := tcap.o

tcap-y := $(addprefix kmod/, main.o network.o trace.o)
tcap-y += $(addprefix kmod/socket/, family.o options.o receive.o send.o table.o)
tcap-y += $(addprefix kmod/tc/, ansi.o dialogue.o event.o handles.o ids.o indication.o \
	input.o invocation.o itu.o layer.o memory.o output.o parse.o request.o timers.o user.o)
tcap-y += $(addprefix kmod/sccp/, gtt.o input.o layer.o output.o reassembly.o scmg.o)
tcap-y += $(addprefix kmod/m3ua/, as.o as_state.o asp.o control.o layer.o link.o listener.o \
	parking.o route.o rx.o sctp.o sgp.o ssnm.o transfer.o tx.o)
tcap-y += $(addprefix kmod/codec/, ansi.o ansi_component.o ber.o itu.o itu_portion.o m3ua.o \
	rose.o sccp.o sccp_addr.o)
tcap-y += $(addprefix kmod/netlink/, as.o diag.o family.o gtt.o link.o network.o notify.o \
	route.o settings.o ssn.o stats.o status.o)

ccflags-y := -I$(src)/kmod -I$(src)/uapi
