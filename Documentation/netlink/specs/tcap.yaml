# SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note

name: tcap
protocol: genetlink-legacy
uapi-header: linux/tcap_netlink.h
c-family-name: tcap-genl-name
c-version-name: tcap-genl-version
version: 1

doc: |
  Configures and inspects AF_TCAP: SS7 TCAP over SCCP, M3UA and SCTP.

  A "new" request creates an object, with defaults for what it leaves out; with
  NLM_F_REPLACE it changes an existing object to that. "set" changes only the
  attributes given. "del" takes along whatever depends on the object. Times are
  milliseconds, a request replaces the whole of a list, and an optional setting
  that is not set has the value "unset". The network may be left out while the
  namespace has only one.

definitions:
  -
    name: unset
    type: const
    value: 0xffffffff
  -
    name: networks-max
    type: const
    value: 64
  -
    name: point-codes-max
    type: const
    value: 8
  -
    name: sockets-max
    type: const
    value: 4096
  -
    name: links-max
    type: const
    value: 256
  -
    name: link-addrs-max
    type: const
    value: 8
  -
    name: servers-max
    type: const
    value: 256
  -
    name: as-links-max
    type: const
    value: 16
  -
    name: as-ssns-max
    type: const
    value: 8
  -
    name: routes-max
    type: const
    value: 4096
  -
    name: dest-routes-max
    type: const
    value: 8
  -
    name: gtt-rules-max
    type: const
    value: 1000000
  -
    name: gtt-targets-max
    type: const
    value: 8
  -
    name: screen-rules-max
    type: const
    value: 1024
  -
    name: rule-values-max
    type: const
    value: 256
  -
    name: screen-values-max
    type: const
    value: 16384
  -
    name: sets-max
    type: const
    value: 256
  -
    name: prefixes-max
    type: const
    value: 1000000
  -
    name: prefix-digits-max
    type: const
    value: 15
  -
    name: rate-max
    type: const
    value: 1000000
  -
    name: variant
    type: enum
    header: linux/tcap.h
    entries: [itu, ansi]
  -
    name: status
    type: enum
    header: linux/tcap.h
    entries: [available, restricted, unavailable, congestion]
  -
    name: addr-flags
    type: flags
    header: linux/tcap.h
    name-prefix: tcap-addr-
    entries: [pc, hide-pc, route-gt]
  -
    name: pc-format
    type: enum
    name-prefix: tcap-pc-
    entries: [itu, ansi, china, japan]
  -
    name: sccp-message
    type: enum
    name-prefix: tcap-sccp-
    entries: [udt, xudt, ludt]
  -
    name: peer-check
    type: enum
    entries: ["off", established, strict]
  -
    name: link-role
    type: enum
    name-prefix: tcap-role-
    entries: [asp, sgp, ipsp, ipsp-double]
  -
    name: link-state
    type: enum
    name-prefix: tcap-link-
    entries: [closed, connecting, listening, asp-down, inactive, active]
  -
    name: path-state
    type: enum
    name-prefix: tcap-path-
    entries: [active, unconfirmed, failing, inactive]
  -
    name: traffic-mode
    type: enum
    name-prefix: tcap-mode-
    entries: [any, override, loadshare, broadcast]
  -
    name: as-state
    type: enum
    name-prefix: tcap-as-
    entries: [down, inactive, pending, active]
  -
    name: as-waiting
    type: enum
    name-prefix: tcap-waiting-
    entries: ["no", standby, listener]
  -
    name: screen-action
    type: enum
    name-prefix: tcap-action-
    entries: [allow, drop, abort, return, limit, count, steer]
  -
    name: screen-type
    type: enum
    name-prefix: tcap-type-
    entries: [uni, begin, continue, end, abort, returned]
  -
    name: dialogue-state
    type: enum
    name-prefix: tcap-state-
    entries: [idle, init-sent, init-received, active]
  -
    name: invocation-state
    type: enum
    name-prefix: tcap-invocation-
    entries: [idle, sent, wait-reject]
  -
    name: tcap-addr
    type: struct
    header: linux/tcap.h
    doc: An SCCP address.
    members:
      -
        name: pc
        type: u32
      -
        name: flags
        type: u8
        enum: addr-flags
      -
        name: ssn
        type: u8
      -
        name: gti
        type: u8
      -
        name: tt
        type: u8
      -
        name: np
        type: u8
      -
        name: es
        type: u8
      -
        name: nai
        type: u8
      -
        name: reserved
        type: u8
      -
        name: digits
        type: binary
        len: 32

attribute-sets:
  -
    name: info
    name-prefix: tcap-a-info-
    enum-name: tcap-info-attr
    attr-cnt-name: --tcap-a-info-cnt
    attributes:
      -
        name: family
        type: u32
        doc: The value of AF_TCAP.
  -
    name: network
    name-prefix: tcap-a-network-
    enum-name: tcap-network-attr
    attr-cnt-name: --tcap-a-network-cnt
    attributes:
      -
        name: name
        type: string
      -
        name: variant
        type: u32
        enum: variant
        doc: Fixed once the network exists.
      -
        name: sccp-layout
        type: u32
        enum: variant
        doc: Layout of SCCP addresses. Fixed.
      -
        name: pc-format
        type: u32
        enum: pc-format
        doc: Fixed.
      -
        name: point-code
        type: u32
        multi-attr: true
        doc: The node's own; the first is the default.
      -
        name: service-pc
        type: u32
        doc: Optional. A point code shared with other nodes.
      -
        name: indicator
        type: u32
        doc: Network indicator, 0 to 3.
      -
        name: tid-min
        type: u32
        doc: Lowest transaction ID to give out. Fixed.
      -
        name: tid-max
        type: u32
        doc: Highest transaction ID to give out. Fixed.
      -
        name: max-dialogues
        type: u32
      -
        name: socket-dialogues
        type: u32
        doc: Limit for one socket.
      -
        name: max-invocations
        type: u32
        doc: Limit for one dialogue.
      -
        name: max-reassemblies
        type: u32
      -
        name: junk-rate
        type: u32
        doc: Replies a second to messages that belong to nothing.
      -
        name: guard-timer
        type: u32
        doc: Silence that aborts a dialogue; 0 for no limit.
      -
        name: invoke-timer
        type: u32
        doc: Timeout of an invoke that gives none.
      -
        name: reject-timer
        type: u32
        doc: How long an outcome may still be rejected.
      -
        name: reassembly-timer
        type: u32
      -
        name: audit-timer
        type: u32
        doc: Between DAUDs, and between SSTs.
      -
        name: congestion-timer
        type: u32
        doc: How long an SCON or SSC holds.
      -
        name: sccp-message
        type: u32
        enum: sccp-message
      -
        name: hop-counter
        type: u32
      -
        name: relay
        type: u32
        doc: 1 to pass on messages whose title leads to another node.
      -
        name: reply-to-opc
        type: u32
        doc: 1 to answer to the originating point code, untranslated.
      -
        name: opaque-user-info
        type: u32
        doc: 1 to deliver user information that is not EXTERNALs.
      -
        name: peer-check
        type: u32
        enum: peer-check
      -
        name: sockets
        type: u32
      -
        name: dialogues
        type: u32
      -
        name: reassemblies
        type: u32
      -
        name: sls-bit
        type: u32
        doc: The bit of the SLS that chooses among routes.
      -
        name: loose-portion
        type: u32
        doc: 1 to accept a missing or surplus dialogue portion.
      -
        name: loose-permission
        type: u32
        doc: 1 to allow an ANSI Response without permission.
      -
        name: loose-error-code
        type: u32
        doc: 1 to accept a constructed ANSI error code.
      -
        name: loose-uni
        type: u32
        doc: 1 to deliver outcomes in an ANSI Unidirectional.
      -
        name: invoke-answers
        type: u32
        doc: 1 if a correlated ANSI Invoke (Last) ends our invocation.
      -
        name: refusal
        type: string
        doc: A counter of refusals that rose in the last five seconds.
      -
        name: stranger
        type: string
        doc: The last peer that no link expects.
  -
    name: path
    name-prefix: tcap-a-path-
    enum-name: tcap-path-attr
    attr-cnt-name: --tcap-a-path-cnt
    attributes:
      -
        name: addr
        type: binary
        display-hint: ipv6
        checks:
          exact-len: 16
      -
        name: state
        type: u32
        enum: path-state
      -
        name: rtt
        type: u32
        doc: Smoothed round-trip time.
  -
    name: link
    name-prefix: tcap-a-link-
    enum-name: tcap-link-attr
    attr-cnt-name: --tcap-a-link-cnt
    attributes:
      -
        name: name
        type: string
      -
        name: network
        type: string
        doc: Fixed.
      -
        name: listen
        type: u32
        doc: 1 to accept the association.
      -
        name: role
        type: u32
        enum: link-role
      -
        name: local-addr
        type: binary
        multi-attr: true
        display-hint: ipv6
        checks:
          exact-len: 16
        doc: IPv6, with IPv4 mapped.
      -
        name: local-port
        type: u32
      -
        name: remote-addr
        type: binary
        multi-attr: true
        display-hint: ipv6
        checks:
          exact-len: 16
        doc: IPv6, with IPv4 mapped.
      -
        name: remote-port
        type: u32
      -
        name: disabled
        type: u32
        doc: 0 or 1.
      -
        name: asp-id
        type: u32
        doc: Optional. Sent in ASP Up.
      -
        name: peer-asp-id
        type: u32
        doc: Optional. Demanded in ASP Up.
      -
        name: streams
        type: u32
      -
        name: sndbuf
        type: u32
      -
        name: rcvbuf
        type: u32
      -
        name: rto-initial
        type: u32
      -
        name: rto-min
        type: u32
      -
        name: rto-max
        type: u32
      -
        name: sack-delay
        type: u32
      -
        name: path-heartbeat
        type: u32
        doc: SCTP's heartbeat interval.
      -
        name: path-retries
        type: u32
      -
        name: assoc-retries
        type: u32
      -
        name: heartbeat
        type: u32
        doc: M3UA's heartbeat interval; 0 for none.
      -
        name: ack-timer
        type: u32
      -
        name: reconnect-min
        type: u32
      -
        name: reconnect-max
        type: u32
      -
        name: state
        type: u32
        enum: link-state
      -
        name: state-age
        type: u32
        doc: Seconds.
      -
        name: reason
        type: string
        doc: Why the link is not active.
      -
        name: out-streams
        type: u32
      -
        name: queued
        type: u32
        doc: Octets that SCTP has not taken.
      -
        name: dscp
        type: u32
      -
        name: device
        type: string
        doc: An interface or VRF; empty for any.
      -
        name: drain-timer
        type: u32
        doc: Time for a planned end.
      -
        name: silence-timer
        type: u32
        doc: Optional. Silence that ends the association; 0 for no limit.
      -
        name: refusal
        type: string
        doc: An Error that either end sent in the last five seconds.
      -
        name: path
        type: nest
        nested-attributes: path
        multi-attr: true
      -
        name: paths-down
        type: u32
  -
    name: as
    name-prefix: tcap-a-as-
    enum-name: tcap-as-attr
    attr-cnt-name: --tcap-a-as-cnt
    attributes:
      -
        name: name
        type: string
      -
        name: network
        type: string
        doc: Fixed.
      -
        name: link
        type: string
        multi-attr: true
        doc: An empty name alone stands for no link.
      -
        name: mode
        type: u32
        enum: traffic-mode
      -
        name: context
        type: u32
        doc: Optional. The routing context.
      -
        name: peer-context
        type: u32
        doc: Optional. The peer's, in a double exchange.
      -
        name: appearance
        type: u32
        doc: Optional. The network appearance.
      -
        name: register
        type: u32
        doc: 1 to register the routing key.
      -
        name: recovery-timer
        type: u32
      -
        name: recovery-queue
        type: u32
        doc: Messages held while the recovery timer runs.
      -
        name: state
        type: u32
        enum: as-state
      -
        name: active-link
        type: string
        multi-attr: true
      -
        name: queued
        type: u32
        doc: Messages.
      -
        name: ssn
        type: u32
        multi-attr: true
        doc: Active only with a listener on one. Unset alone for none.
      -
        name: standby
        type: u32
        doc: 1 to be active only while no other ASP is.
      -
        name: waiting
        type: u32
        enum: as-waiting
  -
    name: route
    name-prefix: tcap-a-route-
    enum-name: tcap-route-attr
    attr-cnt-name: --tcap-a-route-cnt
    attributes:
      -
        name: network
        type: string
      -
        name: pc
        type: u32
      -
        name: wildcard
        type: u32
        doc: How many low bits of the point code do not matter.
      -
        name: as
        type: string
      -
        name: priority
        type: u32
        doc: The lowest is used first.
      -
        name: concerned
        type: u32
        doc: 1 if the destination gets our SSA and SSP.
      -
        name: status
        type: u32
        enum: status
      -
        name: from
        type: u32
        doc: Optional. Only for this point code of ours.
  -
    name: gtt
    name-prefix: tcap-a-gtt-
    enum-name: tcap-gtt-attr
    attr-cnt-name: --tcap-a-gtt-cnt
    attributes:
      -
        name: network
        type: string
      -
        name: prefix
        type: string
        doc: Digits; empty for any.
      -
        name: tt
        type: u32
        doc: Optional.
      -
        name: np
        type: u32
        doc: Optional.
      -
        name: nai
        type: u32
        doc: Optional.
      -
        name: target
        type: nest
        multi-attr: true
        nested-attributes: target
      -
        name: strip
        type: u32
        doc: Leading digits to remove.
      -
        name: prepend
        type: string
        doc: Digits.
      -
        name: new-tt
        type: u32
        doc: Optional.
      -
        name: new-np
        type: u32
        doc: Optional.
      -
        name: new-nai
        type: u32
        doc: Optional.
      -
        name: max-digits
        type: u32
        doc: Optional. Cuts the result to this length.
  -
    name: target
    name-prefix: tcap-a-target-
    enum-name: tcap-target-attr
    attr-cnt-name: --tcap-a-target-cnt
    attributes:
      -
        name: pc
        type: u32
      -
        name: ssn
        type: u32
        doc: 0 keeps the address's own.
      -
        name: route-ssn
        type: u32
        doc: 1 if the translation is final.
      -
        name: priority
        type: u32
        doc: The reachable targets of the lowest share the load.
  -
    name: ssn
    name-prefix: tcap-a-ssn-
    enum-name: tcap-ssn-attr
    attr-cnt-name: --tcap-a-ssn-cnt
    attributes:
      -
        name: network
        type: string
      -
        name: number
        type: u32
      -
        name: uid
        type: u32
        doc: Optional.
      -
        name: gid
        type: u32
        doc: Optional.
  -
    name: screen
    name-prefix: tcap-a-screen-
    enum-name: tcap-screen-attr
    attr-cnt-name: --tcap-a-screen-cnt
    attributes:
      -
        name: network
        type: string
      -
        name: transaction
        type: u32
        doc: That of screen-begin. Without it, a change stands alone.
      -
        name: number
        type: u32
        doc: Not 0. The lowest is tried first.
      -
        name: action
        type: u32
        enum: screen-action
      -
        name: as
        type: string
        multi-attr: true
        doc: The server that the message came from.
      -
        name: not-as
        type: string
        multi-attr: true
      -
        name: opc
        type: u32
        multi-attr: true
      -
        name: not-opc
        type: u32
        multi-attr: true
      -
        name: calling
        type: string
        multi-attr: true
        doc: A prefix, or "@" and a set.
      -
        name: not-calling
        type: string
        multi-attr: true
      -
        name: called
        type: string
        multi-attr: true
        doc: Likewise.
      -
        name: not-called
        type: string
        multi-attr: true
      -
        name: ssn
        type: u32
        multi-attr: true
        doc: The called one, after translation.
      -
        name: not-ssn
        type: u32
        multi-attr: true
      -
        name: calling-ssn
        type: u32
        multi-attr: true
      -
        name: not-calling-ssn
        type: u32
        multi-attr: true
      -
        name: type
        type: u32
        multi-attr: true
        enum: screen-type
      -
        name: not-type
        type: u32
        multi-attr: true
        enum: screen-type
      -
        name: context
        type: binary
        multi-attr: true
        doc: A struct tcap_code, and then the octets of its OID.
      -
        name: not-context
        type: binary
        multi-attr: true
      -
        name: operation
        type: binary
        multi-attr: true
        doc: A struct tcap_code, and then the octets of its OID.
      -
        name: not-operation
        type: binary
        multi-attr: true
      -
        name: unjudged
        type: u32
        doc: The rule is only for what cannot be judged.
      -
        name: rate
        type: u32
        doc: Operations a second.
      -
        name: burst
        type: u32
      -
        name: to-pc
        type: u32
        doc: Optional.
      -
        name: application
        type: string
      -
        name: matched
        type: u64
      -
        name: refused
        type: u64
      -
        name: pad
        type: pad
  -
    name: prefix
    name-prefix: tcap-a-prefix-
    enum-name: tcap-prefix-attr
    attr-cnt-name: --tcap-a-prefix-cnt
    attributes:
      -
        name: network
        type: string
      -
        name: transaction
        type: u32
        doc: That of screen-begin. Without it, a change stands alone.
      -
        name: digits
        type: string
      -
        name: set
        type: string
  -
    name: socket
    name-prefix: tcap-a-socket-
    enum-name: tcap-socket-attr
    attr-cnt-name: --tcap-a-socket-cnt
    attributes:
      -
        name: network
        type: string
      -
        name: id
        type: u32
      -
        name: inode
        type: u32
      -
        name: uid
        type: u32
      -
        name: addr
        type: binary
        struct: tcap-addr
      -
        name: listening
        type: u32
      -
        name: congested
        type: u32
      -
        name: dialogues
        type: u32
      -
        name: queued
        type: u32
        doc: Octets of unread events.
      -
        name: rcvbuf
        type: u32
      -
        name: unsettled
        type: u32
        doc: Events that are kept for a successor.
      -
        name: away
        type: u32
        doc: The socket is out of service, for nobody reads it.
      -
        name: application
        type: string
        doc: The name that rules steer to.
  -
    name: dialogue
    name-prefix: tcap-a-dialogue-
    enum-name: tcap-dialogue-attr
    attr-cnt-name: --tcap-a-dialogue-cnt
    attributes:
      -
        name: network
        type: string
      -
        name: socket
        type: u32
        doc: The socket's id.
      -
        name: handle
        type: u64
      -
        name: pad
        type: pad
      -
        name: state
        type: u32
        enum: dialogue-state
      -
        name: local-tid
        type: u32
        doc: Absent until a message has carried it.
      -
        name: peer-tid
        type: binary
        display-hint: hex
        doc: 1 to 4 octets.
      -
        name: local-addr
        type: binary
        struct: tcap-addr
      -
        name: peer-addr
        type: binary
        struct: tcap-addr
      -
        name: context-oid
        type: binary
        display-hint: hex
        doc: Contents octets.
      -
        name: context-integer
        type: s32
      -
        name: idle
        type: u32
        doc: Time since its last message.
      -
        name: invocation
        type: nest
        multi-attr: true
        nested-attributes: invocation
      -
        name: rejects
        type: u32
        doc: Stored for the next message.
  -
    name: invocation
    name-prefix: tcap-a-invocation-
    enum-name: tcap-invocation-attr
    attr-cnt-name: --tcap-a-invocation-cnt
    attributes:
      -
        name: id
        type: s32
      -
        name: class
        type: u32
      -
        name: state
        type: u32
        enum: invocation-state
      -
        name: remaining
        type: u32
  -
    name: stats
    name-prefix: tcap-a-stats-
    enum-name: tcap-stats-attr
    attr-cnt-name: --tcap-a-stats-cnt
    attributes:
      -
        name: network
        type: string
      -
        name: link
        type: string
      -
        name: counter
        type: nest
        multi-attr: true
        nested-attributes: counter
  -
    name: counter
    name-prefix: tcap-a-counter-
    enum-name: tcap-counter-attr
    attr-cnt-name: --tcap-a-counter-cnt
    attributes:
      -
        name: name
        type: string
      -
        name: value
        type: u64
      -
        name: pad
        type: pad
  -
    name: status
    name-prefix: tcap-a-status-
    enum-name: tcap-status-attr
    attr-cnt-name: --tcap-a-status-cnt
    attributes:
      -
        name: network
        type: string
      -
        name: as
        type: string
        doc: In a dump, the server that reported it.
      -
        name: pc
        type: u32
      -
        name: wildcard
        type: u32
      -
        name: ssn
        type: u32
        doc: 1 for all of SCCP, 0 for the point code itself.
      -
        name: status
        type: u32
        enum: status
      -
        name: level
        type: u32
        doc: New dialogues of a lower importance are refused.

operations:
  enum-model: directional
  name-prefix: tcap-cmd-
  enum-name: tcap-cmd
  list:
    -
      name: info-get
      doc: Get the address family.
      attribute-set: info
      do:
        request:
          value: 1
        reply:
          value: 1
          attributes: [family]
    -
      name: network-new
      doc: Create or replace a network.
      attribute-set: network
      flags: [admin-perm]
      do:
        request:
          value: 2
          attributes: &network-settings
            [name, variant, sccp-layout, pc-format, point-code, service-pc,
             indicator, tid-min, tid-max, max-dialogues, socket-dialogues,
             max-invocations, max-reassemblies, junk-rate, guard-timer,
             invoke-timer, reject-timer, reassembly-timer, audit-timer,
             congestion-timer, sccp-message, hop-counter, relay, reply-to-opc,
             opaque-user-info, peer-check, sls-bit, loose-portion,
             loose-permission, loose-error-code, loose-uni, invoke-answers]
    -
      name: network-set
      doc: Change a network.
      attribute-set: network
      flags: [admin-perm]
      do:
        request:
          value: 3
          attributes: *network-settings
    -
      name: network-del
      doc: Delete a network. Refused while sockets are bound to it.
      attribute-set: network
      flags: [admin-perm]
      do:
        request:
          value: 4
          attributes: [name]
    -
      name: network-get
      doc: List the networks.
      attribute-set: network
      dump:
        request:
          value: 5
        reply:
          value: 2
          attributes:
            [name, variant, sccp-layout, pc-format, point-code, service-pc,
             indicator, tid-min, tid-max, max-dialogues, socket-dialogues,
             max-invocations, max-reassemblies, junk-rate, guard-timer,
             invoke-timer, reject-timer, reassembly-timer, audit-timer,
             congestion-timer, sccp-message, hop-counter, relay, reply-to-opc,
             opaque-user-info, peer-check, sockets, dialogues, reassemblies,
             sls-bit, loose-portion, loose-permission, loose-error-code,
             loose-uni, invoke-answers, refusal, stranger]
    -
      name: link-new
      doc: Create or replace a link, which is one SCTP association and its ASP.
      attribute-set: link
      flags: [admin-perm]
      do:
        request:
          value: 6
          attributes: &link-settings
            [name, network, listen, role, local-addr, local-port, remote-addr,
             remote-port, disabled, asp-id, peer-asp-id, streams, sndbuf,
             rcvbuf, rto-initial, rto-min, rto-max, sack-delay, path-heartbeat,
             path-retries, assoc-retries, heartbeat, ack-timer, reconnect-min,
             reconnect-max, dscp, device, drain-timer, silence-timer]
    -
      name: link-set
      doc: Change a link.
      attribute-set: link
      flags: [admin-perm]
      do:
        request:
          value: 7
          attributes: *link-settings
    -
      name: link-del
      doc: Delete a link.
      attribute-set: link
      flags: [admin-perm]
      do:
        request:
          value: 8
          attributes: [name]
    -
      name: link-get
      doc: List the links.
      attribute-set: link
      dump:
        request:
          value: 9
        reply:
          value: 6
          attributes:
            [name, network, listen, role, local-addr, local-port, remote-addr,
             remote-port, disabled, asp-id, peer-asp-id, streams, sndbuf,
             rcvbuf, rto-initial, rto-min, rto-max, sack-delay, path-heartbeat,
             path-retries, assoc-retries, heartbeat, ack-timer, reconnect-min,
             reconnect-max, state, state-age, reason, out-streams, queued, dscp,
             device, drain-timer, silence-timer, refusal, path, paths-down]
    -
      name: as-new
      doc: Create or replace an application server.
      attribute-set: as
      flags: [admin-perm]
      do:
        request:
          value: 10
          attributes: &as-settings
            [name, network, link, mode, context, peer-context, appearance,
             register, recovery-timer, recovery-queue, ssn, standby]
    -
      name: as-set
      doc: Change an application server.
      attribute-set: as
      flags: [admin-perm]
      do:
        request:
          value: 11
          attributes: *as-settings
    -
      name: as-del
      doc: Delete an application server.
      attribute-set: as
      flags: [admin-perm]
      do:
        request:
          value: 12
          attributes: [name]
    -
      name: as-get
      doc: List the application servers.
      attribute-set: as
      dump:
        request:
          value: 13
        reply:
          value: 10
          attributes:
            [name, network, link, mode, context, peer-context, appearance,
             register, recovery-timer, recovery-queue, state, active-link,
             queued, ssn, standby, waiting]
    -
      name: route-new
      doc: Create or replace a route.
      attribute-set: route
      flags: [admin-perm]
      do:
        request:
          value: 14
          attributes:
            [network, pc, wildcard, as, priority, concerned, from]
    -
      name: route-del
      doc: Delete a route.
      attribute-set: route
      flags: [admin-perm]
      do:
        request:
          value: 15
          attributes: [network, pc, wildcard, as]
    -
      name: route-get
      doc: List the routes.
      attribute-set: route
      dump:
        request:
          value: 16
        reply:
          value: 14
          attributes:
            [network, pc, wildcard, as, priority, concerned, status, from]
    -
      name: gtt-new
      doc: Create or replace a global title translation rule.
      attribute-set: gtt
      flags: [admin-perm]
      do:
        request:
          value: 17
          attributes:
            [network, prefix, tt, np, nai, target, strip, prepend, new-tt,
             new-np, new-nai, max-digits]
    -
      name: gtt-del
      doc: Delete a global title translation rule.
      attribute-set: gtt
      flags: [admin-perm]
      do:
        request:
          value: 18
          attributes: [network, prefix, tt, np, nai]
    -
      name: gtt-get
      doc: List the rules.
      attribute-set: gtt
      dump:
        request:
          value: 19
        reply:
          value: 17
          attributes:
            [network, prefix, tt, np, nai, target, strip, prepend, new-tt,
             new-np, new-nai, max-digits]
    -
      name: ssn-new
      doc: Create or replace a grant of a subsystem to a user or group.
      attribute-set: ssn
      flags: [admin-perm]
      do:
        request:
          value: 20
          attributes: [network, number, uid, gid]
    -
      name: ssn-del
      doc: Delete a grant of a subsystem to a user or group.
      attribute-set: ssn
      flags: [admin-perm]
      do:
        request:
          value: 21
          attributes: [network, number]
    -
      name: ssn-get
      doc: List the grants.
      attribute-set: ssn
      dump:
        request:
          value: 22
        reply:
          value: 20
          attributes: [network, number, uid, gid]
    -
      name: socket-get
      doc: List the sockets; without CAP_NET_ADMIN, one's own.
      attribute-set: socket
      dump:
        request:
          value: 23
        reply:
          value: 23
          attributes:
            [network, id, inode, uid, addr, listening, congested, dialogues,
             queued, rcvbuf, unsettled, away, application]
    -
      name: dialogue-get
      doc: List the dialogues; without CAP_NET_ADMIN, one's own.
      attribute-set: dialogue
      dump:
        request:
          value: 24
        reply:
          value: 24
          attributes:
            [network, socket, handle, state, local-tid, peer-tid, local-addr,
             peer-addr, context-oid, context-integer, idle, invocation, rejects]
    -
      name: stats-get
      doc: List the counters of each network and each link.
      attribute-set: stats
      dump:
        request:
          value: 25
        reply:
          value: 25
          attributes: [network, link, counter]
    -
      name: status-get
      doc: List what peers have reported to be amiss.
      attribute-set: status
      dump:
        request:
          value: 26
        reply:
          value: 26
          attributes: [network, as, pc, wildcard, ssn, status, level]
    -
      name: dialogue-del
      doc: Abort a dialogue.
      attribute-set: dialogue
      flags: [admin-perm]
      do:
        request:
          value: 27
          attributes: [network, socket, handle]
    -
      name: prefix-new
      doc: Add a prefix to a set.
      attribute-set: prefix
      flags: [admin-perm]
      do:
        request:
          value: 29
          attributes: [network, transaction, digits, set]
    -
      name: screen-new
      doc: Add a screen rule.
      attribute-set: screen
      flags: [admin-perm]
      do:
        request:
          value: 30
          attributes:
            [network, transaction, number, action, as, not-as, opc, not-opc,
             calling, not-calling, called, not-called, ssn, not-ssn,
             calling-ssn, not-calling-ssn, type, not-type, context, not-context,
             operation, not-operation, unjudged, rate, burst, to-pc,
             application]
    -
      name: prefix-del
      doc: Delete a prefix from a set.
      attribute-set: prefix
      flags: [admin-perm]
      do:
        request:
          value: 31
          attributes: [network, transaction, digits, set]
    -
      name: screen-del
      doc: Delete a screen rule.
      attribute-set: screen
      flags: [admin-perm]
      do:
        request:
          value: 32
          attributes: [network, transaction, number]
    -
      name: prefix-get
      doc: List the prefixes.
      attribute-set: prefix
      dump:
        request:
          value: 33
        reply:
          value: 29
          attributes: [network, digits, set]
    -
      name: screen-get
      doc: List the screen rules.
      attribute-set: screen
      dump:
        request:
          value: 34
        reply:
          value: 30
          attributes:
            [network, number, action, as, not-as, opc, not-opc, calling,
             not-calling, called, not-called, ssn, not-ssn, calling-ssn,
             not-calling-ssn, type, not-type, context, not-context, operation,
             not-operation, unjudged, rate, burst, to-pc, application, matched,
             refused]
    -
      name: screen-begin
      doc: Begin a transaction on a network's rules and prefixes.
      attribute-set: screen
      flags: [admin-perm]
      do:
        request:
          value: 35
          attributes: [network, transaction]
    -
      name: screen-commit
      doc: Make a transaction's changes at once.
      attribute-set: screen
      flags: [admin-perm]
      do:
        request:
          value: 36
          attributes: [network, transaction]
    -
      name: network-new-ntf
      doc: A network appeared or changed.
      value: 2
      notify: network-get
      mcgrp: monitor
    -
      name: network-del-ntf
      doc: A network was deleted.
      value: 4
      notify: network-get
      mcgrp: monitor
    -
      name: link-new-ntf
      doc: A link appeared or changed.
      value: 6
      notify: link-get
      mcgrp: monitor
    -
      name: link-del-ntf
      doc: A link was deleted.
      value: 8
      notify: link-get
      mcgrp: monitor
    -
      name: as-new-ntf
      doc: An application server appeared or changed.
      value: 10
      notify: as-get
      mcgrp: monitor
    -
      name: as-del-ntf
      doc: An application server was deleted.
      value: 12
      notify: as-get
      mcgrp: monitor
    -
      name: status-ntf
      doc: A point code, a subsystem or its congestion changed.
      value: 28
      notify: status-get
      mcgrp: monitor

mcast-groups:
  list:
    -
      name: monitor
      c-define-name: tcap-genl-monitor
