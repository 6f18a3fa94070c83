openapi: 3.1.0
info:
  title: Cairn
  version: 0.1.0
  description: A traffic-engineering path computation element. Bandwidth is in bit/s.
  license:
    name: MIT
    identifier: MIT
components:
  securitySchemes:
    token:
      type: http
      scheme: bearer
  schemas:
    AdjacencySid:
      type: object
      properties:
        label:
          type: integer
          minimum: 0
          maximum: 4294967295
        index:
          description: An offset into the SRGB
          type: integer
          minimum: 0
          maximum: 4294967295
        neighbor:
          description: On a LAN, the id of the router to which the SID leads
          type: string
        backup:
          type: boolean
        group:
          description: The SID stands for a set of adjacencies
          type: boolean
        ipv6:
          type: boolean
        weight:
          type: integer
          minimum: 0
          maximum: 9007199254740991
      additionalProperties: false
    Advertisement:
      type: object
      properties:
        id:
          type: string
        database:
          type: string
          description: The link-state database that holds it
        protocol:
          $ref: "#/components/schemas/Protocol"
        area:
          type: string
        type:
          type: string
        advertisingRouter:
          type: string
        sequence:
          type: number
        ageSeconds:
          type: number
        checksum:
          type: number
        body:
          description: The decoded content, unknown TLVs included
      required:
        - id
        - database
        - protocol
        - type
        - advertisingRouter
        - body
      additionalProperties: false
      description: An LSA, an LSP or a BGP-LS NLRI
    ApplicationAttributes:
      type: object
      properties:
        applications:
          type: array
          items:
            type: string
          description: rsvp-te, sr-policy, lfa, flex-algo or user-N; empty for all
        teMetric:
          type: integer
          minimum: 0
          maximum: 4294967295
        maxBandwidth:
          type: number
          minimum: 0
        reservableBandwidth:
          type: number
          minimum: 0
        unreservedBandwidth:
          minItems: 8
          maxItems: 8
          type: array
          items:
            type: number
            minimum: 0
        residualBandwidth:
          type: number
          minimum: 0
        availableBandwidth:
          type: number
          minimum: 0
        utilizedBandwidth:
          type: number
          minimum: 0
        adminGroups:
          description: Bit numbers, ascending
          type: array
          items:
            type: integer
            minimum: 0
            maximum: 524280
        srlgs:
          description: Ascending
          type: array
          items:
            type: integer
            minimum: 0
            maximum: 4294967295
        delayUs:
          type: number
          minimum: 0
        minDelayUs:
          type: number
          minimum: 0
        maxDelayUs:
          type: number
          minimum: 0
        jitterUs:
          type: number
          minimum: 0
        lossPercent:
          type: number
          minimum: 0
          maximum: 100
        anomalous:
          description: A delay or loss figure has its A bit set (RFC 7471)
          type: boolean
        protection:
          type: array
          items:
            type: string
            enum:
              - extra-traffic
              - unprotected
              - shared
              - dedicated-1:1
              - dedicated-1+1
              - enhanced
        switchingCapabilities:
          type: array
          items:
            $ref: "#/components/schemas/SwitchingCapability"
        linkDescriptors:
          type: array
          items:
            $ref: "#/components/schemas/LinkDescriptor"
      required:
        - applications
      additionalProperties: false
      description: RFC 9492 and RFC 9479
    Event:
      oneOf:
        - type: object
          properties:
            type:
              type: string
              const: reset
            time:
              type: string
              format: date-time
              pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
            reason:
              type: string
              enum:
                - connected
                - fell-behind
                - bulk-change
          required:
            - type
            - time
            - reason
          additionalProperties: false
          description: Read the current state again; later events follow on from it
        - type: object
          properties:
            type:
              type: string
              const: topology
            time:
              type: string
              format: date-time
              pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
            version:
              type: integer
              minimum: -9007199254740991
              maximum: 9007199254740991
              description: Skip the event if you hold this version or a later one
            stale:
              type: boolean
            nodes:
              type: array
              items:
                $ref: "#/components/schemas/Node"
              description: Added or changed, whole
            links:
              type: array
              items:
                $ref: "#/components/schemas/Link"
              description: Added or changed, whole; one with a `reason` is inactive
            removedNodes:
              type: array
              items:
                type: string
            removedLinks:
              type: array
              items:
                type: string
          required:
            - type
            - time
            - version
            - stale
            - nodes
            - links
            - removedNodes
            - removedLinks
          additionalProperties: false
        - type: object
          properties:
            type:
              type: string
              const: source
            time:
              type: string
              format: date-time
              pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
            source:
              $ref: "#/components/schemas/Source"
            removed:
              type: boolean
          required:
            - type
            - time
            - source
          additionalProperties: false
      description: "More types may be added: ignore those that you do not know"
    Finding:
      type: object
      properties:
        id:
          type: string
          description: The same for as long as the fault lasts
        severity:
          type: string
          enum:
            - error
            - warning
        code:
          type: string
          enum:
            - duplicate-id
            - duplicate-address
            - invalid-bandwidth
            - sid-clash
            - sid-out-of-range
            - one-way-link
            - unreachable-router
            - ends-disagree
            - inconsistent-bandwidth
            - missing-te
            - anomalous-link
        message:
          type: string
        nodes:
          type: array
          items:
            type: string
        links:
          type: array
          items:
            type: string
      required:
        - id
        - severity
        - code
        - message
        - nodes
        - links
      additionalProperties: false
    Link:
      type: object
      properties:
        id:
          type: string
          minLength: 1
        from:
          type: string
          minLength: 1
        to:
          type: string
          minLength: 1
        reverse:
          description: The id of the other direction
          type: string
        localAddress:
          description: IPv4 where the link has both families
          type: string
        remoteAddress:
          type: string
        localIpv6Address:
          description: Set where the link has both families
          type: string
        remoteIpv6Address:
          type: string
        localId:
          type: integer
          minimum: 0
          maximum: 4294967295
        remoteId:
          type: integer
          minimum: 0
          maximum: 4294967295
        area:
          type: string
        protocols:
          type: array
          items:
            $ref: "#/components/schemas/Protocol"
        igpMetric:
          type: integer
          minimum: 0
          maximum: 4294967295
        teMetric:
          type: integer
          minimum: 0
          maximum: 4294967295
        maxBandwidth:
          type: number
          minimum: 0
        reservableBandwidth:
          type: number
          minimum: 0
        unreservedBandwidth:
          minItems: 8
          maxItems: 8
          type: array
          items:
            type: number
            minimum: 0
        residualBandwidth:
          type: number
          minimum: 0
        availableBandwidth:
          type: number
          minimum: 0
        utilizedBandwidth:
          type: number
          minimum: 0
        adminGroups:
          description: Bit numbers, ascending
          type: array
          items:
            type: integer
            minimum: 0
            maximum: 524280
        srlgs:
          description: Ascending
          type: array
          items:
            type: integer
            minimum: 0
            maximum: 4294967295
        delayUs:
          type: number
          minimum: 0
        minDelayUs:
          type: number
          minimum: 0
        maxDelayUs:
          type: number
          minimum: 0
        jitterUs:
          type: number
          minimum: 0
        lossPercent:
          type: number
          minimum: 0
          maximum: 100
        anomalous:
          description: A delay or loss figure has its A bit set (RFC 7471)
          type: boolean
        protection:
          type: array
          items:
            type: string
            enum:
              - extra-traffic
              - unprotected
              - shared
              - dedicated-1:1
              - dedicated-1+1
              - enhanced
        switchingCapabilities:
          type: array
          items:
            $ref: "#/components/schemas/SwitchingCapability"
        linkDescriptors:
          type: array
          items:
            $ref: "#/components/schemas/LinkDescriptor"
        applicationAttributes:
          type: array
          items:
            $ref: "#/components/schemas/ApplicationAttributes"
        adjacencySids:
          type: array
          items:
            $ref: "#/components/schemas/AdjacencySid"
        msd:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        shuttingDown:
          description: Graceful link shutdown (RFC 8379)
          type: boolean
        remoteAs:
          description: Set on an inter-AS link (RFC 5392), which no IGP route takes
          type: integer
          minimum: 0
          maximum: 4294967295
        reason:
          description: Why the link cannot be used; absent on a usable link
          type: string
          enum:
            - one-way
            - unreachable
            - no-adjacency
            - unknown-neighbor
            - duplicate-id
            - failed
      required:
        - id
        - from
        - to
      additionalProperties: false
    LinkDescriptor:
      type: object
      properties:
        linkType:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        priority:
          type: integer
          minimum: 0
          maximum: 7
        minBandwidth:
          type: number
          minimum: 0
        maxBandwidth:
          type: number
          minimum: 0
      required:
        - linkType
        - priority
        - minBandwidth
        - maxBandwidth
      additionalProperties: false
      description: draft-kompella-isis-ompls-extensions-00
    LinkVersion:
      type: object
      properties:
        time:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
        link:
          description: Absent while it was withdrawn
          $ref: "#/components/schemas/Link"
      required:
        - time
      additionalProperties: false
    Moment:
      type: object
      properties:
        time:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
        version:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        changedNodes:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        changedLinks:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
      required:
        - time
        - version
        - changedNodes
        - changedLinks
      additionalProperties: false
      description: A time at which the topology changed
    Neighbor:
      type: object
      properties:
        id:
          type: string
        address:
          type: string
        state:
          type: string
          description: "The protocol's own word, in lower case: full, exstart, up,
            established"
        problem:
          description: Why it is stuck, in plain words
          type: string
      required:
        - id
        - state
      additionalProperties: false
    Node:
      type: object
      properties:
        id:
          type: string
          minLength: 1
        kind:
          type: string
          enum:
            - router
            - network
        name:
          type: string
        addresses:
          description: Router and node addresses; interfaces are on the links
          type: array
          items:
            type: string
        reachable:
          type: boolean
        position:
          $ref: "#/components/schemas/Position"
        protocols:
          type: array
          items:
            $ref: "#/components/schemas/Protocol"
        areas:
          type: array
          items:
            type: string
        systemId:
          description: The IS-IS system ID
          type: string
        capabilities:
          type: array
          items:
            type: string
        overloaded:
          description: "Carries no transit: the IS-IS overload bit, or a clear OSPFv3 R-bit"
          type: boolean
        stubRouter:
          description: Advertises the highest metric on every link (RFC 6987)
          type: boolean
        restarting:
          description: In graceful restart (RFC 3623, RFC 4203 section 2)
          type: boolean
        segmentRouting:
          $ref: "#/components/schemas/SegmentRouting"
        prefixes:
          type: array
          items:
            $ref: "#/components/schemas/Prefix"
        faults:
          description: What is wrong with its advertisements, and was kept out of the
            topology
          type: array
          items:
            type: object
            properties:
              code:
                type: string
                enum:
                  - invalid-bandwidth
                  - duplicate-id
              message:
                type: string
            required:
              - code
              - message
            additionalProperties: false
      required:
        - id
        - kind
        - reachable
      additionalProperties: false
    Position:
      type: object
      properties:
        latitude:
          type: number
          minimum: -90
          maximum: 90
        longitude:
          type: number
          minimum: -180
          maximum: 180
      required:
        - latitude
        - longitude
      additionalProperties: false
    Prefix:
      type: object
      properties:
        prefix:
          type: string
        kind:
          type: string
          enum:
            - intra-area
            - inter-area
            - external
            - nssa
        metric:
          type: integer
          minimum: 0
          maximum: 4294967295
        area:
          type: string
        externalType:
          type: number
          enum:
            - 1
            - 2
        forwardingAddress:
          type: string
      required:
        - prefix
        - kind
      additionalProperties: false
    PrefixSid:
      type: object
      properties:
        prefix:
          type: string
        label:
          type: integer
          minimum: 0
          maximum: 4294967295
        index:
          description: An offset into the SRGB
          type: integer
          minimum: 0
          maximum: 4294967295
        algorithm:
          description: Absent for 0, shortest path first
          type: integer
          minimum: 0
          maximum: 9007199254740991
        node:
          description: "The prefix identifies this router: a node SID"
          type: boolean
        noPhp:
          type: boolean
        explicitNull:
          type: boolean
      required:
        - prefix
      additionalProperties: false
    Problem:
      type: object
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        detail:
          type: string
          description: The cause, in plain words
        code:
          type: string
          enum:
            - invalid-request
            - invalid-file
            - invalid-config
            - unauthorized
            - forbidden
            - not-found
            - conflict
            - no-path
            - precondition-failed
            - too-large
            - unsupported-media-type
            - unknown-node
            - unknown-link
            - unknown-name
            - ambiguous-name
            - busy
            - internal
            - unavailable
            - storage-full
        field:
          description: The request field at fault
          type: string
      required:
        - type
        - title
        - status
        - detail
        - code
      additionalProperties: {}
    Protocol:
      type: string
      enum:
        - ospfv2
        - isis
        - ospfv3
        - bgp-ls
        - document
    ProtocolInput:
      type: string
      enum:
        - ospfv2
        - isis
        - ospfv3
        - bgp-ls
        - document
    SegmentRouting:
      type: object
      properties:
        srgb:
          type: array
          items:
            type: object
            properties:
              start:
                type: integer
                minimum: 0
                maximum: 4294967295
              size:
                type: integer
                minimum: 0
                maximum: 4294967295
            required:
              - start
              - size
            additionalProperties: false
        srlb:
          type: array
          items:
            type: object
            properties:
              start:
                type: integer
                minimum: 0
                maximum: 4294967295
              size:
                type: integer
                minimum: 0
                maximum: 4294967295
            required:
              - start
              - size
            additionalProperties: false
        algorithms:
          type: array
          items:
            type: integer
            minimum: 0
            maximum: 9007199254740991
        msd:
          description: "Base MPLS imposition: the most labels that the router can push"
          type: integer
          minimum: 0
          maximum: 9007199254740991
        prefixSids:
          type: array
          items:
            $ref: "#/components/schemas/PrefixSid"
      additionalProperties: false
    Source:
      type: object
      properties:
        id:
          type: string
          description: 'The kind and the name: "ospfv2:eth1"'
        kind:
          type: string
          enum:
            - file
            - demo
            - ospfv2
            - ospfv3
            - isis
            - bgp-ls
            - bgp-ls-export
            - pcep
        name:
          type: string
          description: A file, an interface or an address
        state:
          type: string
          enum:
            - starting
            - ready
            - down
          description: "starting: not yet loaded or in sync; ready; down: it was ready
            once, or it failed"
        problem:
          description: Why it is not ready, in plain words
          type: string
        warnings:
          type: array
          items:
            type: string
        area:
          type: string
        neighbors:
          type: array
          items:
            $ref: "#/components/schemas/Neighbor"
        counters:
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: number
          description: Running totals; /metrics has them too
      required:
        - id
        - kind
        - name
        - state
        - counters
      additionalProperties: false
    SwitchingCapability:
      type: object
      properties:
        type:
          anyOf:
            - type: string
              enum:
                - psc-1
                - psc-2
                - psc-3
                - psc-4
                - l2sc
                - tdm
                - lsc
                - fsc
            - type: integer
              minimum: 0
              maximum: 9007199254740991
          description: A number where the code has no name
        encoding:
          anyOf:
            - type: string
              enum:
                - packet
                - ethernet
                - pdh
                - sdh
                - digital-wrapper
                - lambda
                - fiber
                - fiber-channel
            - type: integer
              minimum: 0
              maximum: 9007199254740991
        maxLspBandwidth:
          minItems: 8
          maxItems: 8
          type: array
          items:
            type: number
            minimum: 0
        minLspBandwidth:
          type: number
          minimum: 0
        mtu:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        sonetSdh:
          type: string
          enum:
            - standard
            - arbitrary
      required:
        - type
        - encoding
        - maxLspBandwidth
      additionalProperties: false
    Topology:
      type: object
      properties:
        version:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        stale:
          type: boolean
        nodes:
          type: array
          items:
            $ref: "#/components/schemas/Node"
        links:
          type: array
          items:
            $ref: "#/components/schemas/Link"
        inactiveLinks:
          type: array
          items:
            $ref: "#/components/schemas/Link"
      required:
        - version
        - stale
        - nodes
        - links
        - inactiveLinks
      additionalProperties: false
    TopologyDiff:
      type: object
      properties:
        nodes:
          type: array
          items:
            type: object
            properties:
              id:
                type: string
              change:
                type: string
                enum:
                  - added
                  - removed
                  - changed
              fields:
                type: array
                items:
                  type: object
                  properties:
                    field:
                      type: string
                    before: {}
                    after: {}
                  required:
                    - field
                  additionalProperties: false
                description: Empty unless changed. A link that goes down gains a `reason`
              label:
                type: string
                description: Its name, else its id
            required:
              - id
              - change
              - fields
              - label
            additionalProperties: false
        links:
          type: array
          items:
            type: object
            properties:
              id:
                type: string
              change:
                type: string
                enum:
                  - added
                  - removed
                  - changed
              fields:
                type: array
                items:
                  type: object
                  properties:
                    field:
                      type: string
                    before: {}
                    after: {}
                  required:
                    - field
                  additionalProperties: false
                description: Empty unless changed. A link that goes down gains a `reason`
              label:
                type: string
                description: Its ends
              from:
                type: string
              to:
                type: string
            required:
              - id
              - change
              - fields
              - label
              - from
              - to
            additionalProperties: false
      required:
        - nodes
        - links
      additionalProperties: false
paths:
  /v1/topology:
    get:
      operationId: getTopology
      summary: The whole TE database
      tags: &a1
        - Topology
      parameters:
        - schema:
            type: string
            enum:
              - json
              - ietf-te
              - graphology
              - gexf
              - dot
          in: query
          name: format
          required: false
          description: Default json, the topology document described here
        - schema:
            type: string
            format: date-time
            pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
          in: query
          name: at
          required: false
          description: Use the topology as it was at this time
      responses:
        "200":
          description: Default Response
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Topology"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/findings:
    get:
      operationId: listFindings
      summary: "What looks wrong in the network: one-way links, ends that disagree,
        missing TE data, clashing SIDs"
      tags: *a1
      parameters:
        - schema:
            type: string
            enum:
              - error
              - warning
          in: query
          name: severity
          required: false
        - schema:
            type: string
            enum:
              - duplicate-id
              - duplicate-address
              - invalid-bandwidth
              - sid-clash
              - sid-out-of-range
              - one-way-link
              - unreachable-router
              - ends-disagree
              - inconsistent-bandwidth
              - missing-te
              - anomalous-link
          in: query
          name: code
          required: false
        - schema:
            type: string
            format: date-time
            pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
          in: query
          name: at
          required: false
          description: Use the topology as it was at this time
        - schema:
            type: integer
            minimum: 1
            maximum: 10000
          in: query
          name: limit
          required: false
          description: Default 100
        - schema:
            type: string
            maxLength: 1024
          in: query
          name: cursor
          required: false
          description: The `next` of the page before
      responses:
        "200":
          description: Default Response
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/Finding"
                  next:
                    description: null on the last page
                    type:
                      - string
                      - "null"
                required:
                  - items
                  - next
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/nodes:
    get:
      operationId: listNodes
      summary: Routers and LANs
      tags: *a1
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: query
          name: search
          required: false
          description: Part of an id, a name or an address
        - schema:
            type: string
            enum:
              - router
              - network
          in: query
          name: kind
          required: false
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: query
          name: area
          required: false
        - schema:
            $ref: "#/components/schemas/ProtocolInput"
          in: query
          name: protocol
          required: false
        - schema:
            type: string
            enum:
              - "true"
              - "false"
          in: query
          name: reachable
          required: false
        - schema:
            type: string
            format: date-time
            pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
          in: query
          name: at
          required: false
          description: Use the topology as it was at this time
        - schema:
            type: integer
            minimum: 1
            maximum: 10000
          in: query
          name: limit
          required: false
          description: Default 100
        - schema:
            type: string
            maxLength: 1024
          in: query
          name: cursor
          required: false
          description: The `next` of the page before
      responses:
        "200":
          description: Default Response
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/Node"
                  next:
                    description: null on the last page
                    type:
                      - string
                      - "null"
                required:
                  - items
                  - next
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/nodes/{id}:
    get:
      operationId: getNode
      summary: One node, by id, name or address
      tags: *a1
      parameters:
        - schema:
            type: string
            format: date-time
            pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
          in: query
          name: at
          required: false
          description: Use the topology as it was at this time
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: path
          name: id
          required: true
      responses:
        "200":
          description: Default Response
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Node"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/links:
    get:
      operationId: listLinks
      summary: Links, one for each direction
      tags: *a1
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: query
          name: from
          required: false
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: query
          name: to
          required: false
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: query
          name: node
          required: false
          description: At either end
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: query
          name: area
          required: false
        - schema:
            $ref: "#/components/schemas/ProtocolInput"
          in: query
          name: protocol
          required: false
        - schema:
            type: integer
            minimum: 0
            maximum: 9007199254740991
          in: query
          name: srlg
          required: false
        - schema:
            type: integer
            minimum: 0
            maximum: 9007199254740991
          in: query
          name: adminGroup
          required: false
        - schema:
            type: string
            enum:
              - "true"
              - "false"
          in: query
          name: anomalous
          required: false
        - schema:
            type: string
            enum:
              - usable
              - inactive
              - all
          in: query
          name: state
          required: false
          description: Default usable
        - schema:
            type: string
            format: date-time
            pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
          in: query
          name: at
          required: false
          description: Use the topology as it was at this time
        - schema:
            type: integer
            minimum: 1
            maximum: 10000
          in: query
          name: limit
          required: false
          description: Default 100
        - schema:
            type: string
            maxLength: 1024
          in: query
          name: cursor
          required: false
          description: The `next` of the page before
      responses:
        "200":
          description: Default Response
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/Link"
                  next:
                    description: null on the last page
                    type:
                      - string
                      - "null"
                required:
                  - items
                  - next
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/links/{id}:
    get:
      operationId: getLink
      summary: One link, by id or by the address at its near end
      tags: *a1
      parameters:
        - schema:
            type: string
            format: date-time
            pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
          in: query
          name: at
          required: false
          description: Use the topology as it was at this time
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: path
          name: id
          required: true
      responses:
        "200":
          description: Default Response
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Link"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/lsdb:
    get:
      operationId: listAdvertisements
      summary: The LSAs and LSPs as the routers sent them
      tags:
        - Topology
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: query
          name: node
          required: false
          description: What this node advertises
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: query
          name: link
          required: false
          description: What describes this direction of a link
        - schema:
            $ref: "#/components/schemas/ProtocolInput"
          in: query
          name: protocol
          required: false
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: query
          name: area
          required: false
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: query
          name: type
          required: false
        - schema:
            type: integer
            minimum: 1
            maximum: 10000
          in: query
          name: limit
          required: false
          description: Default 100
        - schema:
            type: string
            pattern: ^\d{1,9}$
          in: query
          name: cursor
          required: false
      responses:
        "200":
          description: Default Response
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/Advertisement"
                  next:
                    description: null on the last page
                    type:
                      - string
                      - "null"
                required:
                  - items
                  - next
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/history:
    get:
      operationId: listMoments
      summary: The times at which the topology changed, newest first
      tags: &a2
        - History
      parameters:
        - schema:
            type: string
            format: date-time
            pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
          in: query
          name: since
          required: false
        - schema:
            type: string
            format: date-time
            pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
          in: query
          name: until
          required: false
        - schema:
            type: integer
            minimum: 1
            maximum: 10000
          in: query
          name: limit
          required: false
          description: Default 100
        - schema:
            type: string
            pattern: ^\d{1,15}$
          in: query
          name: cursor
          required: false
      responses:
        "200":
          description: Default Response
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/Moment"
                  next:
                    description: null on the last page
                    type:
                      - string
                      - "null"
                required:
                  - items
                  - next
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/history/diff:
    get:
      operationId: getDiff
      summary: What differs between the topologies of two times
      tags: *a2
      parameters:
        - schema:
            type: string
            format: date-time
            pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
          in: query
          name: since
          required: true
        - schema:
            type: string
            format: date-time
            pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
          in: query
          name: until
          required: false
          description: Default now
      responses:
        "200":
          description: Default Response
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/TopologyDiff"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/links/{id}/history:
    get:
      operationId: listLinkVersions
      summary: What one direction of a link has been, newest first
      tags: *a2
      parameters:
        - schema:
            type: string
            format: date-time
            pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
          in: query
          name: since
          required: false
        - schema:
            type: string
            format: date-time
            pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
          in: query
          name: until
          required: false
        - schema:
            type: integer
            minimum: 1
            maximum: 10000
          in: query
          name: limit
          required: false
          description: Default 100
        - schema:
            type: string
            pattern: ^\d{1,15}$
          in: query
          name: cursor
          required: false
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: path
          name: id
          required: true
      responses:
        "200":
          description: Default Response
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/LinkVersion"
                  next:
                    description: null on the last page
                    type:
                      - string
                      - "null"
                required:
                  - items
                  - next
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /healthz:
    get:
      operationId: getHealth
      summary: Whether the process is alive
      tags: &a3
        - Service
      security: []
      responses:
        "200":
          description: Default Response
          content:
            application/json:
              schema:
                type: object
                properties:
                  status:
                    type: string
                    enum:
                      - ok
                required:
                  - status
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /readyz:
    get:
      operationId: getReadiness
      summary: Whether every source is loaded or in sync
      tags: *a3
      security: []
      responses:
        "200":
          description: Default Response
          content:
            application/json:
              schema:
                type: object
                properties:
                  status:
                    type: string
                    enum:
                      - ok
                required:
                  - status
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/sources:
    get:
      operationId: listSources
      summary: Files, adjacencies and sessions, and why any of them is stuck
      tags: *a3
      parameters:
        - schema:
            type: string
            enum:
              - file
              - demo
              - ospfv2
              - ospfv3
              - isis
              - bgp-ls
              - bgp-ls-export
              - pcep
          in: query
          name: kind
          required: false
        - schema:
            type: string
            enum:
              - starting
              - ready
              - down
          in: query
          name: state
          required: false
          description: "starting: not yet loaded or in sync; ready; down: it was ready
            once, or it failed"
        - schema:
            type: integer
            minimum: 1
            maximum: 10000
          in: query
          name: limit
          required: false
          description: Default 100
        - schema:
            type: string
            maxLength: 1024
          in: query
          name: cursor
          required: false
          description: The `next` of the page before
      responses:
        "200":
          description: Default Response
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/Source"
                  next:
                    description: null on the last page
                    type:
                      - string
                      - "null"
                required:
                  - items
                  - next
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /metrics:
    get:
      operationId: getMetrics
      summary: Prometheus metrics
      tags: *a3
      responses:
        "200":
          description: The text format
          content:
            text/plain:
              schema:
                type: string
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/events:
    get:
      operationId: streamEvents
      summary: Changes as server-sent events
      tags:
        - Topology
      parameters:
        - schema:
            type: string
            maxLength: 64
          in: header
          name: last-event-id
          required: false
          description: Resume after this event
      responses:
        "200":
          description: One event in each `data` field
          content:
            text/event-stream:
              schema:
                $ref: "#/components/schemas/Event"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
security:
  - token: []
  - {}
