# SPDX-License-Identifier: GPL-2.0
obj-m := tcap.o

tcap-y := $(addprefix kmod/, assembly.o main.o)
tcap-y += $(addprefix kmod/netlink/, as.o diag.o family.o gtt.o link.o monitor.o network.o \
	route.o screen.o settings.o ssn.o stats.o status.o)
tcap-y += $(addprefix kmod/socket/, absence.o family.o options.o pack.o receive.o send.o \
	table.o)
tcap-y += $(addprefix kmod/tc/, ansi.o ballast.o describe.o dialogue.o event.o extras.o ids.o \
	indication.o input.o invocation.o itu.o layer.o memory.o output.o parse.o request.o \
	restart.o table.o timers.o user.o)
tcap-y += $(addprefix kmod/sccp/, gtt.o input.o layer.o output.o reassembly.o ruleset.o scmg.o \
	screening.o)
tcap-y += $(addprefix kmod/screen/, judge.o prefixes.o rule.o table.o)
tcap-y += kmod/m3ua/layer.o
tcap-y += $(addprefix kmod/m3ua/routing/, loopback.o parking.o recovery.o route.o server.o \
	ssnm.o transfer.o)
tcap-y += $(addprefix kmod/m3ua/state/, as.o as_state.o asp.o control.o data.o farewell.o \
	follow.o link.o reason.o sgp.o)
tcap-y += $(addprefix kmod/m3ua/transport/, association.o listener.o reader.o rx.o sctp.o tx.o)
tcap-y += $(addprefix kmod/core/, network.o notice.o trace.o)
tcap-y += $(addprefix kmod/codec/, ansi.o ansi_component.o ber.o itu.o itu_portion.o m3ua.o \
	rose.o sccp.o sccp_addr.o)

# Kernels before Linux 5.18 default to an older C.
ccflags-y := -I$(src)/kmod -I$(src)/uapi -I$(obj) -std=gnu11

# Like lib/, the codec is many small functions without state, and not worth tracing.
$(foreach o,$(filter kmod/codec/%,$(tcap-y)),$(eval CFLAGS_REMOVE_$(o) := $(CC_FLAGS_FTRACE)))

# See kmod/compat/probes.c. With no probe chosen it must compile, or a broken
# compiler would pass for an old kernel.
probes := $(src)/kmod/compat/probes.c
features := $(shell sed -n 's/^.ifdef PROBE_//p' $(probes))
try_probe = $(CC) $(NOSTDINC_FLAGS) $(LINUXINCLUDE) $(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS) \
	-include $(srctree)/include/linux/compiler_types.h -DMODULE -DKBUILD_MODNAME='"tcap"' \
	-w -fsyntax-only $(probes)

$(obj)/%.probe: $(probes) $(wildcard $(objtree)/include/generated/autoconf.h \
				     $(objtree)/Module.symvers)
	$(Q)if $(try_probe) -DPROBE_$* 2>/dev/null; then echo '#define HAVE_$*'; fi >$@

$(obj)/kernel_features.h: $(features:%=$(obj)/%.probe)
	$(Q)$(try_probe)
	$(Q)cat $^ >$@

$(addprefix $(obj)/,$(tcap-y)): $(obj)/kernel_features.h
clean-files := kernel_features.h $(features:%=%.probe)
