openapi: 3.1.0
info:
  title: Cairn
  version: 0.1.0
  description: A traffic-engineering path computation element. Bandwidth is in
    bit/s. The examples are for `cairn serve --demo`.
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
    AlgorithmGraph:
      type: object
      properties:
        algorithm:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        topologyVersion:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        stale:
          type: boolean
        nodes:
          type: array
          items:
            type: string
          description: Those that follow its definition
        links:
          type: array
          items:
            type: object
            properties:
              id:
                type: string
              metric:
                type: number
                description: Its least, where it is in several scopes
            required:
              - id
              - metric
            additionalProperties: false
      required:
        - algorithm
        - topologyVersion
        - stale
        - nodes
        - links
      additionalProperties: false
    ApplicationAttributes:
      type: object
      properties:
        applications:
          type: array
          items:
            type: string
          description: rsvp-te, sr-policy, lfa, flex-algo or user-N; empty for all
        legacy:
          description: "The L flag: flexible algorithms use the link's own attributes"
          type: boolean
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
    BookedLink:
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
        claimedRemoteAddress:
          description: What this end advertises, where the far end says otherwise
          type: string
        localIpv6Address:
          description: Set where the link has both families
          type: string
        remoteIpv6Address:
          type: string
        interface:
          description: The near end's name for it, which only a document gives
          type: string
          maxLength: 255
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
        scopes:
          description: Absent where `area`, `igpMetric` and the first protocol say it all
          type: array
          items:
            $ref: "#/components/schemas/LinkScope"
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
        srv6Sids:
          type: array
          items:
            $ref: "#/components/schemas/EndXSid"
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
            - possible-duplicate
        bookedBandwidth:
          description: What Cairn's LSPs hold on it, and it does not advertise as taken
          type: number
        freeBandwidth:
          description: What that leaves of the unreserved bandwidth at priority 7
          type: number
      required:
        - id
        - from
        - to
      additionalProperties: false
    BookedTopology:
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
            $ref: "#/components/schemas/BookedLink"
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
    ChangesInput:
      type: object
      properties:
        fail:
          $ref: "#/components/schemas/ElementsInput"
        drain:
          description: A drained link is shut down gracefully; a router carries no transit
          $ref: "#/components/schemas/ElementsInput"
        set:
          maxItems: 1000
          type: array
          items:
            $ref: "#/components/schemas/LinkEditInput"
      additionalProperties: false
      description: What-if edits, made on a copy of the topology
    Demand:
      type: object
      properties:
        from:
          type: string
          minLength: 1
          maxLength: 512
          description: "A router: its id, name or any of its addresses"
        priority:
          description: The setup priority; default 7, the lowest
          type: integer
          minimum: 0
          maximum: 7
        affinity:
          type: object
          properties:
            includeAny:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
            includeAll:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
            excludeAny:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
          additionalProperties: false
        bounds:
          description: Inclusive
          type: object
          properties:
            delayUs:
              type: number
              minimum: 0
            jitterUs:
              type: number
              minimum: 0
            lossPercent:
              type: number
              minimum: 0
              maximum: 100
            hops:
              type: number
              minimum: 0
            te:
              type: number
              minimum: 0
            igp:
              type: number
              minimum: 0
            utilizationPercent:
              description: Utilised over maximum bandwidth, on each link
              type: number
              minimum: 0
          additionalProperties: false
        exclude:
          type: object
          properties:
            nodes:
              maxItems: 1000
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            links:
              description: By id, by the address at either end, or by its ends, as in
                London-Paris; both directions
              maxItems: 1000
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            srlgs:
              maxItems: 1000
              type: array
              items:
                type: integer
                minimum: 0
                maximum: 4294967295
            anomalous:
              type: boolean
          additionalProperties: false
        unknownMetrics:
          description: For a link that lacks a metric the request needs
          type: string
          enum:
            - unusable
            - zero
        name:
          type: string
          minLength: 1
          maxLength: 512
        to:
          type: string
          minLength: 1
          maxLength: 512
          description: "A router: its id, name or any of its addresses"
        algorithm:
          description: "For the IGP's traffic: the flexible algorithm that routes it"
          type: integer
          minimum: 0
          maximum: 255
        bandwidth:
          anyOf:
            - type: number
              minimum: 0
            - type: string
              maxLength: 40
          description: bit/s, or text such as "2.5G" or "400 Mbps"
        objective:
          description: Default te
          type: string
          enum:
            - te
            - igp
            - delay
            - jitter
            - loss
            - hops
      required:
        - from
        - to
        - bandwidth
      additionalProperties: false
      description: Its fields mean what they do in a path request
    DemandInput:
      type: object
      properties:
        from:
          type: string
          minLength: 1
          maxLength: 512
          description: "A router: its id, name or any of its addresses"
        priority:
          description: The setup priority; default 7, the lowest
          type: integer
          minimum: 0
          maximum: 7
        affinity:
          type: object
          properties:
            includeAny:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
            includeAll:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
            excludeAny:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
          additionalProperties: false
        bounds:
          description: Inclusive
          type: object
          properties:
            delayUs:
              type: number
              minimum: 0
            jitterUs:
              type: number
              minimum: 0
            lossPercent:
              type: number
              minimum: 0
              maximum: 100
            hops:
              type: number
              minimum: 0
            te:
              type: number
              minimum: 0
            igp:
              type: number
              minimum: 0
            utilizationPercent:
              description: Utilised over maximum bandwidth, on each link
              type: number
              minimum: 0
          additionalProperties: false
        exclude:
          type: object
          properties:
            nodes:
              maxItems: 1000
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            links:
              description: By id, by the address at either end, or by its ends, as in
                London-Paris; both directions
              maxItems: 1000
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            srlgs:
              maxItems: 1000
              type: array
              items:
                type: integer
                minimum: 0
                maximum: 4294967295
            anomalous:
              type: boolean
          additionalProperties: false
        unknownMetrics:
          description: For a link that lacks a metric the request needs
          type: string
          enum:
            - unusable
            - zero
        name:
          type: string
          minLength: 1
          maxLength: 512
        to:
          type: string
          minLength: 1
          maxLength: 512
          description: "A router: its id, name or any of its addresses"
        algorithm:
          description: "For the IGP's traffic: the flexible algorithm that routes it"
          type: integer
          minimum: 0
          maximum: 255
        bandwidth:
          anyOf:
            - type: number
              minimum: 0
            - type: string
              maxLength: 40
          description: bit/s, or text such as "2.5G" or "400 Mbps"
        objective:
          description: Default te
          type: string
          enum:
            - te
            - igp
            - delay
            - jitter
            - loss
            - hops
      required:
        - from
        - to
        - bandwidth
      additionalProperties: false
      description: Its fields mean what they do in a path request
    DiverseAnswer:
      type: object
      properties:
        status:
          type: string
          enum:
            - found
            - no-path
            - undecided
          description: "`no-path` is always proved"
        topologyVersion:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        stale:
          type: boolean
        paths:
          type: array
          items:
            $ref: "#/components/schemas/Path"
        reason:
          $ref: "#/components/schemas/Reason"
        optimal:
          description: No set costs less in total; false where the objectives do not add up
          type: boolean
      required:
        - status
        - topologyVersion
        - stale
        - paths
      additionalProperties: false
      description: The paths are in the order of the requests
    DiverseMemberInput:
      type: object
      properties:
        from:
          type: string
          minLength: 1
          maxLength: 512
          description: "A router: its id, name or any of its addresses"
        to:
          type: string
          minLength: 1
          maxLength: 512
          description: A router, or any address that a router has a route to
        objective:
          description: What to minimise; default te. `bandwidth` finds the widest path
          type: string
          enum:
            - te
            - igp
            - delay
            - jitter
            - loss
            - hops
            - bandwidth
        bandwidth:
          anyOf:
            - type: number
              minimum: 0
            - type: string
              maxLength: 40
          description: bit/s, or text such as "2.5G" or "400 Mbps"
        priority:
          description: The setup priority; default 7, the lowest
          type: integer
          minimum: 0
          maximum: 7
        affinity:
          type: object
          properties:
            includeAny:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
            includeAll:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
            excludeAny:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
          additionalProperties: false
        bounds:
          description: Inclusive
          type: object
          properties:
            delayUs:
              type: number
              minimum: 0
            jitterUs:
              type: number
              minimum: 0
            lossPercent:
              type: number
              minimum: 0
              maximum: 100
            hops:
              type: number
              minimum: 0
            te:
              type: number
              minimum: 0
            igp:
              type: number
              minimum: 0
            utilizationPercent:
              description: Utilised over maximum bandwidth, on each link
              type: number
              minimum: 0
          additionalProperties: false
        exclude:
          type: object
          properties:
            nodes:
              maxItems: 1000
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            links:
              description: By id, by the address at either end, or by its ends, as in
                London-Paris; both directions
              maxItems: 1000
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            srlgs:
              maxItems: 1000
              type: array
              items:
                type: integer
                minimum: 0
                maximum: 4294967295
            anomalous:
              type: boolean
          additionalProperties: false
        via:
          description: Waypoints, in order
          maxItems: 32
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 512
        bidirectional:
          description: "Co-routed: each path is followed by its way back over the same
            links"
          type: boolean
        gmpls:
          type: object
          properties:
            switching:
              description: "Default: any packet switching"
              type: string
              enum:
                - psc-1
                - psc-2
                - psc-3
                - psc-4
                - l2sc
                - tdm
                - lsc
                - fsc
            encoding:
              type: string
              enum:
                - packet
                - ethernet
                - pdh
                - sdh
                - digital-wrapper
                - lambda
                - fiber
                - fiber-channel
            mtu:
              type: integer
              exclusiveMinimum: 0
              maximum: 9007199254740991
            protection:
              description: The least that every link must offer
              type: string
              enum:
                - extra-traffic
                - unprotected
                - shared
                - dedicated-1:1
                - dedicated-1+1
                - enhanced
            linkType:
              description: The encoding type of a Link Descriptor
              type: integer
              minimum: 0
              maximum: 255
          additionalProperties: false
        setup:
          description: With `sr` or `srv6`, a path must fit the head end's segment depth
          type: string
          enum:
            - rsvp-te
            - sr
            - srv6
        ecmp:
          description: A segment may spread over equal-cost routes; every branch meets
            every constraint
          type: boolean
        margin:
          description: 'With `ecmp`: how much more cost to accept for fewer segments, as a
            number or as "10%"'
          anyOf:
            - type: number
              minimum: 0
            - type: string
              pattern: ^\d{1,9}(\.\d{1,9})? ?%$
        algorithm:
          description: Use this flexible algorithm's SIDs, and so its links and, by
            default, its metric
          type: integer
          minimum: 0
          maximum: 255
        sidProtection:
          description: Whether its SIDs have a backup route (RFC 9488)
          type: string
          enum:
            - required
            - preferred
            - unwanted
            - forbidden
        msd:
          description: "With `sr` or `srv6`: the depth to use in place of the advertised
            one"
          type: integer
          minimum: 1
          maximum: 255
        unknownMetrics:
          description: For a link that lacks a metric the request needs
          type: string
          enum:
            - unusable
            - zero
      required:
        - from
        - to
      additionalProperties: false
    Elements:
      type: object
      properties:
        nodes:
          maxItems: 1000
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 512
        links:
          description: By id, address or ends; both directions
          maxItems: 1000
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 512
        srlgs:
          maxItems: 1000
          type: array
          items:
            type: integer
            minimum: 0
            maximum: 4294967295
      additionalProperties: false
    ElementsInput:
      type: object
      properties:
        nodes:
          maxItems: 1000
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 512
        links:
          description: By id, address or ends; both directions
          maxItems: 1000
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 512
        srlgs:
          maxItems: 1000
          type: array
          items:
            type: integer
            minimum: 0
            maximum: 4294967295
      additionalProperties: false
    EndSid:
      type: object
      properties:
        sid:
          type: string
        behavior:
          type: integer
          minimum: 0
          maximum: 65535
          description: "IANA's code: 1 is End, 5 End.X, 43 and 52 the same with NEXT-CSID"
        structure:
          $ref: "#/components/schemas/SidStructure"
      required:
        - sid
        - behavior
      additionalProperties: false
    EndXSid:
      type: object
      properties:
        sid:
          type: string
        behavior:
          type: integer
          minimum: 0
          maximum: 65535
          description: "IANA's code: 1 is End, 5 End.X, 43 and 52 the same with NEXT-CSID"
        structure:
          $ref: "#/components/schemas/SidStructure"
        algorithm:
          description: Absent for 0, shortest path first
          type: integer
          minimum: 0
          maximum: 255
        neighbor:
          description: On a LAN, the id of the router to which the SID leads
          type: string
        backup:
          type: boolean
        group:
          description: The SID stands for a set of adjacencies
          type: boolean
        weight:
          type: integer
          minimum: 0
          maximum: 9007199254740991
      required:
        - sid
        - behavior
      additionalProperties: false
    EroHop:
      type: object
      properties:
        node:
          type: string
          description: The router that the hop reaches
        address:
          description: Its interface's address, or else its own
          type: string
        routerId:
          description: "With `interfaceId`: its end of an unnumbered link (RFC 3477)"
          type: string
        interfaceId:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
      required:
        - node
      additionalProperties: false
      description: A strict hop
    Estimate:
      type: object
      properties:
        id:
          type: string
        state:
          type: string
          enum:
            - queued
            - running
            - done
            - failed
            - cancelled
        progressPercent:
          type: number
        createdAt:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
        finishedAt:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
        topologyVersion:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        stale:
          type: boolean
        error:
          description: Why it failed
          type: object
          properties:
            code:
              type: string
            message:
              type: string
          required:
            - code
            - message
          additionalProperties: false
        result:
          $ref: "#/components/schemas/EstimateResult"
      required:
        - id
        - state
        - progressPercent
        - createdAt
        - topologyVersion
        - stale
      additionalProperties: false
    EstimateFit:
      type: object
      properties:
        knownDemands:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        estimatedDemands:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        measuredLinks:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        unmeasuredLinks:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        errorPercent:
          type: number
          description: The sum of the differences from the measured loads, over the sum of
            those loads
      required:
        - knownDemands
        - estimatedDemands
        - measuredLinks
        - unmeasuredLinks
        - errorPercent
      additionalProperties: false
      description: How well the estimate explains the loads. Other matrices do so too
    EstimateRequestInput:
      type: object
      properties:
        loads:
          description: "Default: the utilised bandwidth that the routers advertise"
          minItems: 1
          maxItems: 100000
          type: array
          items:
            $ref: "#/components/schemas/MeasuredLoadInput"
        endpoints:
          description: Where traffic enters and leaves; default all routers
          minItems: 2
          maxItems: 100000
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 512
        demands:
          description: Those that are known. They stay as they are
          minItems: 1
          maxItems: 100000
          type: array
          items:
            $ref: "#/components/schemas/DemandInput"
        at:
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
          type: string
        timeoutMs:
          description: Default 60000
          type: integer
          minimum: 1
          maximum: 3600000
      additionalProperties: false
    EstimateResult:
      type: object
      properties:
        fit:
          $ref: "#/components/schemas/EstimateFit"
        timedOut:
          type: boolean
        demands:
          type: array
          items:
            type: object
            properties:
              name:
                type: string
              from:
                type: string
              to:
                type: string
              bandwidth:
                type: number
              estimated:
                type: boolean
                description: False for one that was given
            required:
              - from
              - to
              - bandwidth
              - estimated
            additionalProperties: false
        links:
          type: array
          items:
            type: object
            properties:
              id:
                type: string
              label:
                type: string
              measuredBandwidth:
                type: number
              simulatedBandwidth:
                type: number
              measuredPercent:
                type: number
              simulatedPercent:
                type: number
            required:
              - id
              - label
              - simulatedBandwidth
            additionalProperties: false
          description: The worst fit first
      required:
        - fit
        - timedOut
        - demands
        - links
      additionalProperties: false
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
            prefixes:
              description: A node with over 256 prefixes is not in `nodes` when only they
                change
              type: array
              items:
                type: object
                properties:
                  node:
                    type: string
                  added:
                    type: array
                    items:
                      $ref: "#/components/schemas/Prefix"
                  removed:
                    type: array
                    items:
                      $ref: "#/components/schemas/Prefix"
                required:
                  - node
                  - added
                  - removed
                additionalProperties: false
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
              const: lsp
            time:
              type: string
              format: date-time
              pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
            change:
              $ref: "#/components/schemas/LspChange"
          required:
            - type
            - time
            - change
          additionalProperties: false
        - type: object
          properties:
            type:
              type: string
              const: maintenance
            time:
              type: string
              format: date-time
              pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
            cause:
              type: string
              enum:
                - created
                - changed
                - deleted
                - started
                - ended
            maintenance:
              $ref: "#/components/schemas/Maintenance"
          required:
            - type
            - time
            - cause
            - maintenance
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
            - overbooked-link
            - default-bandwidth
            - duplicate-subnet
            - definitions-clash
            - definition-unsupported
            - cut-off-by-algorithm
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
    FlexAlgorithmDefinition:
      type: object
      properties:
        algorithm:
          type: integer
          minimum: 128
          maximum: 255
        metricType:
          anyOf:
            - type: string
              enum:
                - igp
                - delay
                - te
            - type: integer
              minimum: 0
              maximum: 9007199254740991
          description: A number where the code has no name
        priority:
          type: integer
          minimum: 0
          maximum: 255
        excludeAny:
          type: array
          items:
            type: integer
            minimum: 0
            maximum: 9007199254740991
        includeAny:
          type: array
          items:
            type: integer
            minimum: 0
            maximum: 9007199254740991
        includeAll:
          type: array
          items:
            type: integer
            minimum: 0
            maximum: 9007199254740991
        excludeSrlgs:
          type: array
          items:
            type: integer
            minimum: 0
            maximum: 4294967295
        usesPrefixMetrics:
          description: The M flag (RFC 9350 section 6.4)
          type: boolean
        unsupported:
          description: It has a calculation type, flag or constraint that Cairn does not
            know
          type: boolean
        protocol:
          description: Absent for all of its protocols
          type: string
          enum:
            - ospfv2
            - isis
            - ospfv3
        area:
          description: Absent for all of its areas
          type: string
      required:
        - algorithm
        - metricType
        - priority
      additionalProperties: false
    Job:
      type: object
      properties:
        id:
          type: string
        state:
          type: string
          enum:
            - queued
            - running
            - done
            - failed
            - cancelled
        progressPercent:
          type: number
        createdAt:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
        finishedAt:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
        topologyVersion:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        stale:
          type: boolean
        error:
          description: Why it failed
          type: object
          properties:
            code:
              type: string
            message:
              type: string
          required:
            - code
            - message
          additionalProperties: false
      required:
        - id
        - state
        - progressPercent
        - createdAt
        - topologyVersion
        - stale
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
        claimedRemoteAddress:
          description: What this end advertises, where the far end says otherwise
          type: string
        localIpv6Address:
          description: Set where the link has both families
          type: string
        remoteIpv6Address:
          type: string
        interface:
          description: The near end's name for it, which only a document gives
          type: string
          maxLength: 255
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
        scopes:
          description: Absent where `area`, `igpMetric` and the first protocol say it all
          type: array
          items:
            $ref: "#/components/schemas/LinkScope"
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
        srv6Sids:
          type: array
          items:
            $ref: "#/components/schemas/EndXSid"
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
            - possible-duplicate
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
    LinkEditInput:
      type: object
      properties:
        link:
          type: string
          minLength: 1
          maxLength: 512
        oneWay:
          description: Change the named direction alone
          type: boolean
        teMetric:
          type: integer
          minimum: 0
          maximum: 4294967295
        igpMetric:
          type: integer
          minimum: 0
          maximum: 4294967295
        delayUs:
          type: number
          minimum: 0
        capacity:
          description: The new reservable bandwidth; what is reserved stays reserved
          anyOf:
            - type: number
              minimum: 0
            - type: string
              maxLength: 40
      required:
        - link
      additionalProperties: false
    LinkLoad:
      type: object
      properties:
        id:
          type: string
        label:
          type: string
          description: Its ends
        beforePercent:
          type: number
        afterPercent:
          description: Absent for a link that has failed
          type: number
      required:
        - id
        - label
      additionalProperties: false
    LinkScope:
      type: object
      properties:
        domain:
          type: string
        protocol:
          description: "Where absent: isis in a level, else ospfv2"
          type: string
          enum:
            - ospfv2
            - isis
            - ospfv3
        instance:
          description: OSPF's Instance ID or BGP-LS's Identifier; absent for 0
          type: string
        area:
          type: string
        topology:
          description: Absent for the standard topology (RFC 5120)
          type: integer
          minimum: 0
          maximum: 9007199254740991
        igpMetric:
          type: integer
          minimum: 0
          maximum: 4294967295
      additionalProperties: false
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
    Locator:
      type: object
      properties:
        prefix:
          type: string
        algorithm:
          description: Absent for 0, shortest path first
          type: integer
          minimum: 0
          maximum: 255
        anycast:
          type: boolean
        sids:
          type: array
          items:
            $ref: "#/components/schemas/EndSid"
      required:
        - prefix
      additionalProperties: false
    Lsp:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        revision:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
          description: Rises with each change
        state:
          type: string
          enum:
            - up
            - degraded
            - down
          description: "degraded: a protected LSP with one path only, or a less disjoint
            pair"
        reason:
          description: Why it is not up
          type: object
          properties:
            code:
              type: string
            message:
              type: string
          required:
            - code
            - message
          additionalProperties: false
        from:
          type: string
        to:
          type: string
        bandwidth:
          type: number
        priority:
          type: integer
          minimum: 0
          maximum: 7
        holdPriority:
          type: integer
          minimum: 0
          maximum: 7
        request:
          type: object
          properties:
            from:
              type: string
              minLength: 1
              maxLength: 512
              description: "A router: its id, name or any of its addresses"
            to:
              type: string
              minLength: 1
              maxLength: 512
              description: A router, or any address that a router has a route to
            objective:
              description: What to minimise; default te. `bandwidth` finds the widest path
              type: string
              enum:
                - te
                - igp
                - delay
                - jitter
                - loss
                - hops
                - bandwidth
            bandwidth:
              anyOf:
                - type: number
                  minimum: 0
                - type: string
                  maxLength: 40
              description: bit/s, or text such as "2.5G" or "400 Mbps"
            priority:
              description: The setup priority; default 7, the lowest
              type: integer
              minimum: 0
              maximum: 7
            affinity:
              type: object
              properties:
                includeAny:
                  maxItems: 1000
                  type: array
                  items:
                    anyOf:
                      - type: integer
                        minimum: 0
                        maximum: 9007199254740991
                      - type: string
                        minLength: 1
                        maxLength: 512
                    description: A bit number, or a name from the inventory
                includeAll:
                  maxItems: 1000
                  type: array
                  items:
                    anyOf:
                      - type: integer
                        minimum: 0
                        maximum: 9007199254740991
                      - type: string
                        minLength: 1
                        maxLength: 512
                    description: A bit number, or a name from the inventory
                excludeAny:
                  maxItems: 1000
                  type: array
                  items:
                    anyOf:
                      - type: integer
                        minimum: 0
                        maximum: 9007199254740991
                      - type: string
                        minLength: 1
                        maxLength: 512
                    description: A bit number, or a name from the inventory
              additionalProperties: false
            bounds:
              description: Inclusive
              type: object
              properties:
                delayUs:
                  type: number
                  minimum: 0
                jitterUs:
                  type: number
                  minimum: 0
                lossPercent:
                  type: number
                  minimum: 0
                  maximum: 100
                hops:
                  type: number
                  minimum: 0
                te:
                  type: number
                  minimum: 0
                igp:
                  type: number
                  minimum: 0
                utilizationPercent:
                  description: Utilised over maximum bandwidth, on each link
                  type: number
                  minimum: 0
              additionalProperties: false
            exclude:
              type: object
              properties:
                nodes:
                  maxItems: 1000
                  type: array
                  items:
                    type: string
                    minLength: 1
                    maxLength: 512
                links:
                  description: By id, by the address at either end, or by its ends, as in
                    London-Paris; both directions
                  maxItems: 1000
                  type: array
                  items:
                    type: string
                    minLength: 1
                    maxLength: 512
                srlgs:
                  maxItems: 1000
                  type: array
                  items:
                    type: integer
                    minimum: 0
                    maximum: 4294967295
                anomalous:
                  type: boolean
              additionalProperties: false
            via:
              description: Waypoints, in order
              maxItems: 32
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            disjoint:
              description: Asks for a pair, at least total cost
              type: string
              enum:
                - link
                - node
                - srlg
            partner:
              description: The ends of a pair's second path, where they differ from the
                first's
              type: object
              properties:
                from:
                  type: string
                  minLength: 1
                  maxLength: 512
                to:
                  type: string
                  minLength: 1
                  maxLength: 512
              additionalProperties: false
            allowWeaker:
              description: If no pair is as disjoint as asked, accept the most disjoint one
              type: boolean
            bidirectional:
              description: "Co-routed: each path is followed by its way back over the same
                links"
              type: boolean
            gmpls:
              type: object
              properties:
                switching:
                  description: "Default: any packet switching"
                  type: string
                  enum:
                    - psc-1
                    - psc-2
                    - psc-3
                    - psc-4
                    - l2sc
                    - tdm
                    - lsc
                    - fsc
                encoding:
                  type: string
                  enum:
                    - packet
                    - ethernet
                    - pdh
                    - sdh
                    - digital-wrapper
                    - lambda
                    - fiber
                    - fiber-channel
                mtu:
                  type: integer
                  exclusiveMinimum: 0
                  maximum: 9007199254740991
                protection:
                  description: The least that every link must offer
                  type: string
                  enum:
                    - extra-traffic
                    - unprotected
                    - shared
                    - dedicated-1:1
                    - dedicated-1+1
                    - enhanced
                linkType:
                  description: The encoding type of a Link Descriptor
                  type: integer
                  minimum: 0
                  maximum: 255
              additionalProperties: false
            setup:
              description: With `sr` or `srv6`, a path must fit the head end's segment depth
              type: string
              enum:
                - rsvp-te
                - sr
                - srv6
            ecmp:
              description: A segment may spread over equal-cost routes; every branch meets
                every constraint
              type: boolean
            margin:
              description: 'With `ecmp`: how much more cost to accept for fewer segments, as a
                number or as "10%"'
              anyOf:
                - type: number
                  minimum: 0
                - type: string
                  pattern: ^\d{1,9}(\.\d{1,9})? ?%$
            algorithm:
              description: Use this flexible algorithm's SIDs, and so its links and, by
                default, its metric
              type: integer
              minimum: 0
              maximum: 255
            sidProtection:
              description: Whether its SIDs have a backup route (RFC 9488)
              type: string
              enum:
                - required
                - preferred
                - unwanted
                - forbidden
            msd:
              description: "With `sr` or `srv6`: the depth to use in place of the advertised
                one"
              type: integer
              minimum: 1
              maximum: 255
            unknownMetrics:
              description: For a link that lacks a metric the request needs
              type: string
              enum:
                - unusable
                - zero
            timeoutMs:
              description: For hard searches; default 2000
              type: integer
              minimum: 1
              maximum: 60000
          required:
            - from
            - to
          additionalProperties: false
        pins:
          type: array
          items:
            $ref: "#/components/schemas/Pin"
        paths:
          type: array
          items:
            $ref: "#/components/schemas/Path"
          description: Their metrics are those of the time when the LSP last changed
        signaled:
          type: boolean
        linkCeilings:
          description: "By link, where it was less than the capacity: what others had left
            for Cairn's LSPs at booking"
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: number
            minimum: 0
        origin:
          type: string
          enum:
            - api
            - router
        install:
          type: boolean
        color:
          description: With its ends, it names the SR policy; routes of this colour are
            steered into it
          type: integer
          minimum: 0
          maximum: 4294967295
        preference:
          description: The policy's valid path with the highest is used; default 100
          type: integer
          minimum: 0
          maximum: 4294967295
        bindingSid:
          description: The label or SRv6 SID that steers into it
          anyOf:
            - type: integer
              minimum: 16
              maximum: 1048575
            - type: string
              format: ipv6
              pattern: ^(([0-9a-fA-F]{1,4}:){7}[0-9a-fA-F]{1,4}|([0-9a-fA-F]{1,4}:){1,7}:|([0-9a-fA-F]{1,4}:){1,6}:[0-9a-fA-F]{1,4}|([0-9a-fA-F]{1,4}:){1,5}(:[0-9a-fA-F]{1,4}){1,2}|([0-9a-fA-F]{1,4}:){1,4}(:[0-9a-fA-F]{1,4}){1,3}|([0-9a-fA-F]{1,4}:){1,3}(:[0-9a-fA-F]{1,4}){1,4}|([0-9a-fA-F]{1,4}:){1,2}(:[0-9a-fA-F]{1,4}){1,5}|[0-9a-fA-F]{1,4}:((:[0-9a-fA-F]{1,4}){1,6})|:((:[0-9a-fA-F]{1,4}){1,7}|:))$
        router:
          $ref: "#/components/schemas/RouterState"
        createdAt:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
        updatedAt:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
      required:
        - id
        - name
        - revision
        - state
        - from
        - to
        - bandwidth
        - priority
        - holdPriority
        - request
        - paths
        - signaled
        - origin
        - createdAt
        - updatedAt
      additionalProperties: false
    LspBatchInput:
      type: object
      properties:
        delete:
          maxItems: 1000
          type: array
          items:
            type: object
            properties:
              id:
                type: string
                minLength: 1
                maxLength: 255
                description: Or its name
              revision:
                type: integer
                minimum: -9007199254740991
                maximum: 9007199254740991
            required:
              - id
            additionalProperties: false
        change:
          maxItems: 1000
          type: array
          items:
            type: object
            properties:
              id:
                type: string
                minLength: 1
                maxLength: 255
                description: Or its name
              revision:
                type: integer
                minimum: -9007199254740991
                maximum: 9007199254740991
              patch:
                $ref: "#/components/schemas/LspPatchInput"
            required:
              - id
              - patch
            additionalProperties: false
        create:
          maxItems: 1000
          type: array
          items:
            $ref: "#/components/schemas/NewLspInput"
      additionalProperties: false
      description: Done in this order, and all or nothing
    LspChange:
      type: object
      properties:
        time:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
        cause:
          type: string
          enum:
            - created
            - changed
            - deleted
            - repaired
            - preempted
            - reoptimized
            - reported
            - imported
        id:
          type: string
        name:
          type: string
        revision:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        state:
          type: string
          enum:
            - up
            - degraded
            - down
          description: "degraded: a protected LSP with one path only, or a less disjoint
            pair"
        reason:
          type: object
          properties:
            code:
              type: string
            message:
              type: string
          required:
            - code
            - message
          additionalProperties: false
        bandwidth:
          type: number
        links:
          type: array
          items:
            type: array
            items:
              type: string
          description: Of each path
      required:
        - time
        - cause
        - id
        - name
        - revision
        - state
        - bandwidth
        - links
      additionalProperties: false
    LspExport:
      type: object
      properties:
        format:
          type: number
          const: 1
        lsps:
          maxItems: 250000
          type: array
          items:
            type: object
            properties:
              from:
                type: string
                minLength: 1
                maxLength: 512
                description: "A router: its id, name or any of its addresses"
              to:
                type: string
                minLength: 1
                maxLength: 512
                description: A router, or any address that a router has a route to
              objective:
                description: What to minimise; default te. `bandwidth` finds the widest path
                type: string
                enum:
                  - te
                  - igp
                  - delay
                  - jitter
                  - loss
                  - hops
                  - bandwidth
              bandwidth:
                anyOf:
                  - type: number
                    minimum: 0
                  - type: string
                    maxLength: 40
                description: bit/s, or text such as "2.5G" or "400 Mbps"
              priority:
                description: The setup priority; default 7, the lowest
                type: integer
                minimum: 0
                maximum: 7
              affinity:
                type: object
                properties:
                  includeAny:
                    maxItems: 1000
                    type: array
                    items:
                      anyOf:
                        - type: integer
                          minimum: 0
                          maximum: 9007199254740991
                        - type: string
                          minLength: 1
                          maxLength: 512
                      description: A bit number, or a name from the inventory
                  includeAll:
                    maxItems: 1000
                    type: array
                    items:
                      anyOf:
                        - type: integer
                          minimum: 0
                          maximum: 9007199254740991
                        - type: string
                          minLength: 1
                          maxLength: 512
                      description: A bit number, or a name from the inventory
                  excludeAny:
                    maxItems: 1000
                    type: array
                    items:
                      anyOf:
                        - type: integer
                          minimum: 0
                          maximum: 9007199254740991
                        - type: string
                          minLength: 1
                          maxLength: 512
                      description: A bit number, or a name from the inventory
                additionalProperties: false
              bounds:
                description: Inclusive
                type: object
                properties:
                  delayUs:
                    type: number
                    minimum: 0
                  jitterUs:
                    type: number
                    minimum: 0
                  lossPercent:
                    type: number
                    minimum: 0
                    maximum: 100
                  hops:
                    type: number
                    minimum: 0
                  te:
                    type: number
                    minimum: 0
                  igp:
                    type: number
                    minimum: 0
                  utilizationPercent:
                    description: Utilised over maximum bandwidth, on each link
                    type: number
                    minimum: 0
                additionalProperties: false
              exclude:
                type: object
                properties:
                  nodes:
                    maxItems: 1000
                    type: array
                    items:
                      type: string
                      minLength: 1
                      maxLength: 512
                  links:
                    description: By id, by the address at either end, or by its ends, as in
                      London-Paris; both directions
                    maxItems: 1000
                    type: array
                    items:
                      type: string
                      minLength: 1
                      maxLength: 512
                  srlgs:
                    maxItems: 1000
                    type: array
                    items:
                      type: integer
                      minimum: 0
                      maximum: 4294967295
                  anomalous:
                    type: boolean
                additionalProperties: false
              via:
                description: Waypoints, in order
                maxItems: 32
                type: array
                items:
                  type: string
                  minLength: 1
                  maxLength: 512
              disjoint:
                description: Asks for a pair, at least total cost
                type: string
                enum:
                  - link
                  - node
                  - srlg
              partner:
                description: The ends of a pair's second path, where they differ from the
                  first's
                type: object
                properties:
                  from:
                    type: string
                    minLength: 1
                    maxLength: 512
                  to:
                    type: string
                    minLength: 1
                    maxLength: 512
                additionalProperties: false
              allowWeaker:
                description: If no pair is as disjoint as asked, accept the most disjoint one
                type: boolean
              bidirectional:
                description: "Co-routed: each path is followed by its way back over the same
                  links"
                type: boolean
              gmpls:
                type: object
                properties:
                  switching:
                    description: "Default: any packet switching"
                    type: string
                    enum:
                      - psc-1
                      - psc-2
                      - psc-3
                      - psc-4
                      - l2sc
                      - tdm
                      - lsc
                      - fsc
                  encoding:
                    type: string
                    enum:
                      - packet
                      - ethernet
                      - pdh
                      - sdh
                      - digital-wrapper
                      - lambda
                      - fiber
                      - fiber-channel
                  mtu:
                    type: integer
                    exclusiveMinimum: 0
                    maximum: 9007199254740991
                  protection:
                    description: The least that every link must offer
                    type: string
                    enum:
                      - extra-traffic
                      - unprotected
                      - shared
                      - dedicated-1:1
                      - dedicated-1+1
                      - enhanced
                  linkType:
                    description: The encoding type of a Link Descriptor
                    type: integer
                    minimum: 0
                    maximum: 255
                additionalProperties: false
              setup:
                description: With `sr` or `srv6`, a path must fit the head end's segment depth
                type: string
                enum:
                  - rsvp-te
                  - sr
                  - srv6
              ecmp:
                description: A segment may spread over equal-cost routes; every branch meets
                  every constraint
                type: boolean
              margin:
                description: 'With `ecmp`: how much more cost to accept for fewer segments, as a
                  number or as "10%"'
                anyOf:
                  - type: number
                    minimum: 0
                  - type: string
                    pattern: ^\d{1,9}(\.\d{1,9})? ?%$
              algorithm:
                description: Use this flexible algorithm's SIDs, and so its links and, by
                  default, its metric
                type: integer
                minimum: 0
                maximum: 255
              sidProtection:
                description: Whether its SIDs have a backup route (RFC 9488)
                type: string
                enum:
                  - required
                  - preferred
                  - unwanted
                  - forbidden
              msd:
                description: "With `sr` or `srv6`: the depth to use in place of the advertised
                  one"
                type: integer
                minimum: 1
                maximum: 255
              unknownMetrics:
                description: For a link that lacks a metric the request needs
                type: string
                enum:
                  - unusable
                  - zero
              timeoutMs:
                description: For hard searches; default 2000
                type: integer
                minimum: 1
                maximum: 60000
              name:
                description: Unique; default the id
                type: string
                minLength: 1
                maxLength: 255
                pattern: ^[^\p{Cc}\p{Cs}]*$
              holdPriority:
                description: At most `priority`, which is the default
                type: integer
                minimum: 0
                maximum: 7
              signaled:
                description: RSVP-TE has reserved its path, so the routers advertise its
                  bandwidth
                type: boolean
              install:
                description: Put it on its head end over PCEP
                type: boolean
              color:
                description: With its ends, it names the SR policy; routes of this colour are
                  steered into it
                type: integer
                minimum: 0
                maximum: 4294967295
              preference:
                description: The policy's valid path with the highest is used; default 100
                type: integer
                minimum: 0
                maximum: 4294967295
              bindingSid:
                description: The label or SRv6 SID that steers into it
                anyOf:
                  - type: integer
                    minimum: 16
                    maximum: 1048575
                  - type: string
                    format: ipv6
                    pattern: ^(([0-9a-fA-F]{1,4}:){7}[0-9a-fA-F]{1,4}|([0-9a-fA-F]{1,4}:){1,7}:|([0-9a-fA-F]{1,4}:){1,6}:[0-9a-fA-F]{1,4}|([0-9a-fA-F]{1,4}:){1,5}(:[0-9a-fA-F]{1,4}){1,2}|([0-9a-fA-F]{1,4}:){1,4}(:[0-9a-fA-F]{1,4}){1,3}|([0-9a-fA-F]{1,4}:){1,3}(:[0-9a-fA-F]{1,4}){1,4}|([0-9a-fA-F]{1,4}:){1,2}(:[0-9a-fA-F]{1,4}){1,5}|[0-9a-fA-F]{1,4}:((:[0-9a-fA-F]{1,4}){1,6})|:((:[0-9a-fA-F]{1,4}){1,7}|:))$
              routes:
                maxItems: 2
                type: array
                items:
                  type: array
                  items:
                    type: string
              segments:
                description: "With `ecmp`: of each route"
                maxItems: 2
                type: array
                items:
                  maxItems: 1000
                  type: array
                  items:
                    $ref: "#/components/schemas/Segment"
              linkCeilings:
                description: "By link, where it was less than the capacity: what others had left
                  for Cairn's LSPs at booking"
                type: object
                propertyNames:
                  type: string
                additionalProperties:
                  type: number
                  minimum: 0
            required:
              - from
              - to
              - routes
            additionalProperties: false
      required:
        - format
        - lsps
      additionalProperties: false
    LspExportInput:
      type: object
      properties:
        format:
          type: number
          const: 1
        lsps:
          maxItems: 250000
          type: array
          items:
            type: object
            properties:
              from:
                type: string
                minLength: 1
                maxLength: 512
                description: "A router: its id, name or any of its addresses"
              to:
                type: string
                minLength: 1
                maxLength: 512
                description: A router, or any address that a router has a route to
              objective:
                description: What to minimise; default te. `bandwidth` finds the widest path
                type: string
                enum:
                  - te
                  - igp
                  - delay
                  - jitter
                  - loss
                  - hops
                  - bandwidth
              bandwidth:
                anyOf:
                  - type: number
                    minimum: 0
                  - type: string
                    maxLength: 40
                description: bit/s, or text such as "2.5G" or "400 Mbps"
              priority:
                description: The setup priority; default 7, the lowest
                type: integer
                minimum: 0
                maximum: 7
              affinity:
                type: object
                properties:
                  includeAny:
                    maxItems: 1000
                    type: array
                    items:
                      anyOf:
                        - type: integer
                          minimum: 0
                          maximum: 9007199254740991
                        - type: string
                          minLength: 1
                          maxLength: 512
                      description: A bit number, or a name from the inventory
                  includeAll:
                    maxItems: 1000
                    type: array
                    items:
                      anyOf:
                        - type: integer
                          minimum: 0
                          maximum: 9007199254740991
                        - type: string
                          minLength: 1
                          maxLength: 512
                      description: A bit number, or a name from the inventory
                  excludeAny:
                    maxItems: 1000
                    type: array
                    items:
                      anyOf:
                        - type: integer
                          minimum: 0
                          maximum: 9007199254740991
                        - type: string
                          minLength: 1
                          maxLength: 512
                      description: A bit number, or a name from the inventory
                additionalProperties: false
              bounds:
                description: Inclusive
                type: object
                properties:
                  delayUs:
                    type: number
                    minimum: 0
                  jitterUs:
                    type: number
                    minimum: 0
                  lossPercent:
                    type: number
                    minimum: 0
                    maximum: 100
                  hops:
                    type: number
                    minimum: 0
                  te:
                    type: number
                    minimum: 0
                  igp:
                    type: number
                    minimum: 0
                  utilizationPercent:
                    description: Utilised over maximum bandwidth, on each link
                    type: number
                    minimum: 0
                additionalProperties: false
              exclude:
                type: object
                properties:
                  nodes:
                    maxItems: 1000
                    type: array
                    items:
                      type: string
                      minLength: 1
                      maxLength: 512
                  links:
                    description: By id, by the address at either end, or by its ends, as in
                      London-Paris; both directions
                    maxItems: 1000
                    type: array
                    items:
                      type: string
                      minLength: 1
                      maxLength: 512
                  srlgs:
                    maxItems: 1000
                    type: array
                    items:
                      type: integer
                      minimum: 0
                      maximum: 4294967295
                  anomalous:
                    type: boolean
                additionalProperties: false
              via:
                description: Waypoints, in order
                maxItems: 32
                type: array
                items:
                  type: string
                  minLength: 1
                  maxLength: 512
              disjoint:
                description: Asks for a pair, at least total cost
                type: string
                enum:
                  - link
                  - node
                  - srlg
              partner:
                description: The ends of a pair's second path, where they differ from the
                  first's
                type: object
                properties:
                  from:
                    type: string
                    minLength: 1
                    maxLength: 512
                  to:
                    type: string
                    minLength: 1
                    maxLength: 512
                additionalProperties: false
              allowWeaker:
                description: If no pair is as disjoint as asked, accept the most disjoint one
                type: boolean
              bidirectional:
                description: "Co-routed: each path is followed by its way back over the same
                  links"
                type: boolean
              gmpls:
                type: object
                properties:
                  switching:
                    description: "Default: any packet switching"
                    type: string
                    enum:
                      - psc-1
                      - psc-2
                      - psc-3
                      - psc-4
                      - l2sc
                      - tdm
                      - lsc
                      - fsc
                  encoding:
                    type: string
                    enum:
                      - packet
                      - ethernet
                      - pdh
                      - sdh
                      - digital-wrapper
                      - lambda
                      - fiber
                      - fiber-channel
                  mtu:
                    type: integer
                    exclusiveMinimum: 0
                    maximum: 9007199254740991
                  protection:
                    description: The least that every link must offer
                    type: string
                    enum:
                      - extra-traffic
                      - unprotected
                      - shared
                      - dedicated-1:1
                      - dedicated-1+1
                      - enhanced
                  linkType:
                    description: The encoding type of a Link Descriptor
                    type: integer
                    minimum: 0
                    maximum: 255
                additionalProperties: false
              setup:
                description: With `sr` or `srv6`, a path must fit the head end's segment depth
                type: string
                enum:
                  - rsvp-te
                  - sr
                  - srv6
              ecmp:
                description: A segment may spread over equal-cost routes; every branch meets
                  every constraint
                type: boolean
              margin:
                description: 'With `ecmp`: how much more cost to accept for fewer segments, as a
                  number or as "10%"'
                anyOf:
                  - type: number
                    minimum: 0
                  - type: string
                    pattern: ^\d{1,9}(\.\d{1,9})? ?%$
              algorithm:
                description: Use this flexible algorithm's SIDs, and so its links and, by
                  default, its metric
                type: integer
                minimum: 0
                maximum: 255
              sidProtection:
                description: Whether its SIDs have a backup route (RFC 9488)
                type: string
                enum:
                  - required
                  - preferred
                  - unwanted
                  - forbidden
              msd:
                description: "With `sr` or `srv6`: the depth to use in place of the advertised
                  one"
                type: integer
                minimum: 1
                maximum: 255
              unknownMetrics:
                description: For a link that lacks a metric the request needs
                type: string
                enum:
                  - unusable
                  - zero
              timeoutMs:
                description: For hard searches; default 2000
                type: integer
                minimum: 1
                maximum: 60000
              name:
                description: Unique; default the id
                type: string
                minLength: 1
                maxLength: 255
                pattern: ^[^\p{Cc}\p{Cs}]*$
              holdPriority:
                description: At most `priority`, which is the default
                type: integer
                minimum: 0
                maximum: 7
              signaled:
                description: RSVP-TE has reserved its path, so the routers advertise its
                  bandwidth
                type: boolean
              install:
                description: Put it on its head end over PCEP
                type: boolean
              color:
                description: With its ends, it names the SR policy; routes of this colour are
                  steered into it
                type: integer
                minimum: 0
                maximum: 4294967295
              preference:
                description: The policy's valid path with the highest is used; default 100
                type: integer
                minimum: 0
                maximum: 4294967295
              bindingSid:
                description: The label or SRv6 SID that steers into it
                anyOf:
                  - type: integer
                    minimum: 16
                    maximum: 1048575
                  - type: string
                    format: ipv6
                    pattern: ^(([0-9a-fA-F]{1,4}:){7}[0-9a-fA-F]{1,4}|([0-9a-fA-F]{1,4}:){1,7}:|([0-9a-fA-F]{1,4}:){1,6}:[0-9a-fA-F]{1,4}|([0-9a-fA-F]{1,4}:){1,5}(:[0-9a-fA-F]{1,4}){1,2}|([0-9a-fA-F]{1,4}:){1,4}(:[0-9a-fA-F]{1,4}){1,3}|([0-9a-fA-F]{1,4}:){1,3}(:[0-9a-fA-F]{1,4}){1,4}|([0-9a-fA-F]{1,4}:){1,2}(:[0-9a-fA-F]{1,4}){1,5}|[0-9a-fA-F]{1,4}:((:[0-9a-fA-F]{1,4}){1,6})|:((:[0-9a-fA-F]{1,4}){1,7}|:))$
              routes:
                maxItems: 2
                type: array
                items:
                  type: array
                  items:
                    type: string
              segments:
                description: "With `ecmp`: of each route"
                maxItems: 2
                type: array
                items:
                  maxItems: 1000
                  type: array
                  items:
                    $ref: "#/components/schemas/SegmentInput"
              linkCeilings:
                description: "By link, where it was less than the capacity: what others had left
                  for Cairn's LSPs at booking"
                type: object
                propertyNames:
                  type: string
                additionalProperties:
                  type: number
                  minimum: 0
            required:
              - from
              - to
              - routes
            additionalProperties: false
      required:
        - format
        - lsps
      additionalProperties: false
    LspOutcome:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        revision:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
          description: Rises with each change
        state:
          type: string
          enum:
            - up
            - degraded
            - down
          description: "degraded: a protected LSP with one path only, or a less disjoint
            pair"
        reason:
          description: Why it is not up
          type: object
          properties:
            code:
              type: string
            message:
              type: string
          required:
            - code
            - message
          additionalProperties: false
        from:
          type: string
        to:
          type: string
        bandwidth:
          type: number
        priority:
          type: integer
          minimum: 0
          maximum: 7
        holdPriority:
          type: integer
          minimum: 0
          maximum: 7
        request:
          type: object
          properties:
            from:
              type: string
              minLength: 1
              maxLength: 512
              description: "A router: its id, name or any of its addresses"
            to:
              type: string
              minLength: 1
              maxLength: 512
              description: A router, or any address that a router has a route to
            objective:
              description: What to minimise; default te. `bandwidth` finds the widest path
              type: string
              enum:
                - te
                - igp
                - delay
                - jitter
                - loss
                - hops
                - bandwidth
            bandwidth:
              anyOf:
                - type: number
                  minimum: 0
                - type: string
                  maxLength: 40
              description: bit/s, or text such as "2.5G" or "400 Mbps"
            priority:
              description: The setup priority; default 7, the lowest
              type: integer
              minimum: 0
              maximum: 7
            affinity:
              type: object
              properties:
                includeAny:
                  maxItems: 1000
                  type: array
                  items:
                    anyOf:
                      - type: integer
                        minimum: 0
                        maximum: 9007199254740991
                      - type: string
                        minLength: 1
                        maxLength: 512
                    description: A bit number, or a name from the inventory
                includeAll:
                  maxItems: 1000
                  type: array
                  items:
                    anyOf:
                      - type: integer
                        minimum: 0
                        maximum: 9007199254740991
                      - type: string
                        minLength: 1
                        maxLength: 512
                    description: A bit number, or a name from the inventory
                excludeAny:
                  maxItems: 1000
                  type: array
                  items:
                    anyOf:
                      - type: integer
                        minimum: 0
                        maximum: 9007199254740991
                      - type: string
                        minLength: 1
                        maxLength: 512
                    description: A bit number, or a name from the inventory
              additionalProperties: false
            bounds:
              description: Inclusive
              type: object
              properties:
                delayUs:
                  type: number
                  minimum: 0
                jitterUs:
                  type: number
                  minimum: 0
                lossPercent:
                  type: number
                  minimum: 0
                  maximum: 100
                hops:
                  type: number
                  minimum: 0
                te:
                  type: number
                  minimum: 0
                igp:
                  type: number
                  minimum: 0
                utilizationPercent:
                  description: Utilised over maximum bandwidth, on each link
                  type: number
                  minimum: 0
              additionalProperties: false
            exclude:
              type: object
              properties:
                nodes:
                  maxItems: 1000
                  type: array
                  items:
                    type: string
                    minLength: 1
                    maxLength: 512
                links:
                  description: By id, by the address at either end, or by its ends, as in
                    London-Paris; both directions
                  maxItems: 1000
                  type: array
                  items:
                    type: string
                    minLength: 1
                    maxLength: 512
                srlgs:
                  maxItems: 1000
                  type: array
                  items:
                    type: integer
                    minimum: 0
                    maximum: 4294967295
                anomalous:
                  type: boolean
              additionalProperties: false
            via:
              description: Waypoints, in order
              maxItems: 32
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            disjoint:
              description: Asks for a pair, at least total cost
              type: string
              enum:
                - link
                - node
                - srlg
            partner:
              description: The ends of a pair's second path, where they differ from the
                first's
              type: object
              properties:
                from:
                  type: string
                  minLength: 1
                  maxLength: 512
                to:
                  type: string
                  minLength: 1
                  maxLength: 512
              additionalProperties: false
            allowWeaker:
              description: If no pair is as disjoint as asked, accept the most disjoint one
              type: boolean
            bidirectional:
              description: "Co-routed: each path is followed by its way back over the same
                links"
              type: boolean
            gmpls:
              type: object
              properties:
                switching:
                  description: "Default: any packet switching"
                  type: string
                  enum:
                    - psc-1
                    - psc-2
                    - psc-3
                    - psc-4
                    - l2sc
                    - tdm
                    - lsc
                    - fsc
                encoding:
                  type: string
                  enum:
                    - packet
                    - ethernet
                    - pdh
                    - sdh
                    - digital-wrapper
                    - lambda
                    - fiber
                    - fiber-channel
                mtu:
                  type: integer
                  exclusiveMinimum: 0
                  maximum: 9007199254740991
                protection:
                  description: The least that every link must offer
                  type: string
                  enum:
                    - extra-traffic
                    - unprotected
                    - shared
                    - dedicated-1:1
                    - dedicated-1+1
                    - enhanced
                linkType:
                  description: The encoding type of a Link Descriptor
                  type: integer
                  minimum: 0
                  maximum: 255
              additionalProperties: false
            setup:
              description: With `sr` or `srv6`, a path must fit the head end's segment depth
              type: string
              enum:
                - rsvp-te
                - sr
                - srv6
            ecmp:
              description: A segment may spread over equal-cost routes; every branch meets
                every constraint
              type: boolean
            margin:
              description: 'With `ecmp`: how much more cost to accept for fewer segments, as a
                number or as "10%"'
              anyOf:
                - type: number
                  minimum: 0
                - type: string
                  pattern: ^\d{1,9}(\.\d{1,9})? ?%$
            algorithm:
              description: Use this flexible algorithm's SIDs, and so its links and, by
                default, its metric
              type: integer
              minimum: 0
              maximum: 255
            sidProtection:
              description: Whether its SIDs have a backup route (RFC 9488)
              type: string
              enum:
                - required
                - preferred
                - unwanted
                - forbidden
            msd:
              description: "With `sr` or `srv6`: the depth to use in place of the advertised
                one"
              type: integer
              minimum: 1
              maximum: 255
            unknownMetrics:
              description: For a link that lacks a metric the request needs
              type: string
              enum:
                - unusable
                - zero
            timeoutMs:
              description: For hard searches; default 2000
              type: integer
              minimum: 1
              maximum: 60000
          required:
            - from
            - to
          additionalProperties: false
        pins:
          type: array
          items:
            $ref: "#/components/schemas/Pin"
        paths:
          type: array
          items:
            $ref: "#/components/schemas/Path"
          description: Their metrics are those of the time when the LSP last changed
        signaled:
          type: boolean
        linkCeilings:
          description: "By link, where it was less than the capacity: what others had left
            for Cairn's LSPs at booking"
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: number
            minimum: 0
        origin:
          type: string
          enum:
            - api
            - router
        install:
          type: boolean
        color:
          description: With its ends, it names the SR policy; routes of this colour are
            steered into it
          type: integer
          minimum: 0
          maximum: 4294967295
        preference:
          description: The policy's valid path with the highest is used; default 100
          type: integer
          minimum: 0
          maximum: 4294967295
        bindingSid:
          description: The label or SRv6 SID that steers into it
          anyOf:
            - type: integer
              minimum: 16
              maximum: 1048575
            - type: string
              format: ipv6
              pattern: ^(([0-9a-fA-F]{1,4}:){7}[0-9a-fA-F]{1,4}|([0-9a-fA-F]{1,4}:){1,7}:|([0-9a-fA-F]{1,4}:){1,6}:[0-9a-fA-F]{1,4}|([0-9a-fA-F]{1,4}:){1,5}(:[0-9a-fA-F]{1,4}){1,2}|([0-9a-fA-F]{1,4}:){1,4}(:[0-9a-fA-F]{1,4}){1,3}|([0-9a-fA-F]{1,4}:){1,3}(:[0-9a-fA-F]{1,4}){1,4}|([0-9a-fA-F]{1,4}:){1,2}(:[0-9a-fA-F]{1,4}){1,5}|[0-9a-fA-F]{1,4}:((:[0-9a-fA-F]{1,4}){1,6})|:((:[0-9a-fA-F]{1,4}){1,7}|:))$
        router:
          $ref: "#/components/schemas/RouterState"
        createdAt:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
        updatedAt:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
        preempted:
          type: array
          items:
            $ref: "#/components/schemas/Lsp"
          description: The weaker LSPs that had to make way, as they are now
      required:
        - id
        - name
        - revision
        - state
        - from
        - to
        - bandwidth
        - priority
        - holdPriority
        - request
        - paths
        - signaled
        - origin
        - createdAt
        - updatedAt
        - preempted
      additionalProperties: false
    LspPatchInput:
      type: object
      properties:
        from:
          anyOf:
            - type: string
              minLength: 1
              maxLength: 512
              description: "A router: its id, name or any of its addresses"
            - type: "null"
        to:
          anyOf:
            - type: string
              minLength: 1
              maxLength: 512
              description: A router, or any address that a router has a route to
            - type: "null"
        objective:
          anyOf:
            - description: What to minimise; default te. `bandwidth` finds the widest path
              type: string
              enum:
                - te
                - igp
                - delay
                - jitter
                - loss
                - hops
                - bandwidth
            - type: "null"
        bandwidth:
          anyOf:
            - anyOf:
                - type: number
                  minimum: 0
                - type: string
                  maxLength: 40
              description: bit/s, or text such as "2.5G" or "400 Mbps"
            - type: "null"
        priority:
          anyOf:
            - description: The setup priority; default 7, the lowest
              type: integer
              minimum: 0
              maximum: 7
            - type: "null"
        affinity:
          anyOf:
            - type: object
              properties:
                includeAny:
                  maxItems: 1000
                  type: array
                  items:
                    anyOf:
                      - type: integer
                        minimum: 0
                        maximum: 9007199254740991
                      - type: string
                        minLength: 1
                        maxLength: 512
                    description: A bit number, or a name from the inventory
                includeAll:
                  maxItems: 1000
                  type: array
                  items:
                    anyOf:
                      - type: integer
                        minimum: 0
                        maximum: 9007199254740991
                      - type: string
                        minLength: 1
                        maxLength: 512
                    description: A bit number, or a name from the inventory
                excludeAny:
                  maxItems: 1000
                  type: array
                  items:
                    anyOf:
                      - type: integer
                        minimum: 0
                        maximum: 9007199254740991
                      - type: string
                        minLength: 1
                        maxLength: 512
                    description: A bit number, or a name from the inventory
              additionalProperties: false
            - type: "null"
        bounds:
          anyOf:
            - description: Inclusive
              type: object
              properties:
                delayUs:
                  type: number
                  minimum: 0
                jitterUs:
                  type: number
                  minimum: 0
                lossPercent:
                  type: number
                  minimum: 0
                  maximum: 100
                hops:
                  type: number
                  minimum: 0
                te:
                  type: number
                  minimum: 0
                igp:
                  type: number
                  minimum: 0
                utilizationPercent:
                  description: Utilised over maximum bandwidth, on each link
                  type: number
                  minimum: 0
              additionalProperties: false
            - type: "null"
        exclude:
          anyOf:
            - type: object
              properties:
                nodes:
                  maxItems: 1000
                  type: array
                  items:
                    type: string
                    minLength: 1
                    maxLength: 512
                links:
                  description: By id, by the address at either end, or by its ends, as in
                    London-Paris; both directions
                  maxItems: 1000
                  type: array
                  items:
                    type: string
                    minLength: 1
                    maxLength: 512
                srlgs:
                  maxItems: 1000
                  type: array
                  items:
                    type: integer
                    minimum: 0
                    maximum: 4294967295
                anomalous:
                  type: boolean
              additionalProperties: false
            - type: "null"
        via:
          anyOf:
            - description: Waypoints, in order
              maxItems: 32
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            - type: "null"
        disjoint:
          anyOf:
            - description: Asks for a pair, at least total cost
              type: string
              enum:
                - link
                - node
                - srlg
            - type: "null"
        partner:
          anyOf:
            - description: The ends of a pair's second path, where they differ from the
                first's
              type: object
              properties:
                from:
                  type: string
                  minLength: 1
                  maxLength: 512
                to:
                  type: string
                  minLength: 1
                  maxLength: 512
              additionalProperties: false
            - type: "null"
        allowWeaker:
          anyOf:
            - description: If no pair is as disjoint as asked, accept the most disjoint one
              type: boolean
            - type: "null"
        bidirectional:
          anyOf:
            - description: "Co-routed: each path is followed by its way back over the same
                links"
              type: boolean
            - type: "null"
        gmpls:
          anyOf:
            - type: object
              properties:
                switching:
                  description: "Default: any packet switching"
                  type: string
                  enum:
                    - psc-1
                    - psc-2
                    - psc-3
                    - psc-4
                    - l2sc
                    - tdm
                    - lsc
                    - fsc
                encoding:
                  type: string
                  enum:
                    - packet
                    - ethernet
                    - pdh
                    - sdh
                    - digital-wrapper
                    - lambda
                    - fiber
                    - fiber-channel
                mtu:
                  type: integer
                  exclusiveMinimum: 0
                  maximum: 9007199254740991
                protection:
                  description: The least that every link must offer
                  type: string
                  enum:
                    - extra-traffic
                    - unprotected
                    - shared
                    - dedicated-1:1
                    - dedicated-1+1
                    - enhanced
                linkType:
                  description: The encoding type of a Link Descriptor
                  type: integer
                  minimum: 0
                  maximum: 255
              additionalProperties: false
            - type: "null"
        setup:
          anyOf:
            - description: With `sr` or `srv6`, a path must fit the head end's segment depth
              type: string
              enum:
                - rsvp-te
                - sr
                - srv6
            - type: "null"
        ecmp:
          anyOf:
            - description: A segment may spread over equal-cost routes; every branch meets
                every constraint
              type: boolean
            - type: "null"
        margin:
          anyOf:
            - description: 'With `ecmp`: how much more cost to accept for fewer segments, as a
                number or as "10%"'
              anyOf:
                - type: number
                  minimum: 0
                - type: string
                  pattern: ^\d{1,9}(\.\d{1,9})? ?%$
            - type: "null"
        algorithm:
          anyOf:
            - description: Use this flexible algorithm's SIDs, and so its links and, by
                default, its metric
              type: integer
              minimum: 0
              maximum: 255
            - type: "null"
        sidProtection:
          anyOf:
            - description: Whether its SIDs have a backup route (RFC 9488)
              type: string
              enum:
                - required
                - preferred
                - unwanted
                - forbidden
            - type: "null"
        msd:
          anyOf:
            - description: "With `sr` or `srv6`: the depth to use in place of the advertised
                one"
              type: integer
              minimum: 1
              maximum: 255
            - type: "null"
        unknownMetrics:
          anyOf:
            - description: For a link that lacks a metric the request needs
              type: string
              enum:
                - unusable
                - zero
            - type: "null"
        timeoutMs:
          anyOf:
            - description: For hard searches; default 2000
              type: integer
              minimum: 1
              maximum: 60000
            - type: "null"
        name:
          anyOf:
            - description: Unique; default the id
              type: string
              minLength: 1
              maxLength: 255
              pattern: ^[^\p{Cc}\p{Cs}]*$
            - type: "null"
        holdPriority:
          anyOf:
            - description: At most `priority`, which is the default
              type: integer
              minimum: 0
              maximum: 7
            - type: "null"
        signaled:
          anyOf:
            - description: RSVP-TE has reserved its path, so the routers advertise its
                bandwidth
              type: boolean
            - type: "null"
        install:
          anyOf:
            - description: Put it on its head end over PCEP
              type: boolean
            - type: "null"
        color:
          anyOf:
            - description: With its ends, it names the SR policy; routes of this colour are
                steered into it
              type: integer
              minimum: 0
              maximum: 4294967295
            - type: "null"
        preference:
          anyOf:
            - description: The policy's valid path with the highest is used; default 100
              type: integer
              minimum: 0
              maximum: 4294967295
            - type: "null"
        bindingSid:
          anyOf:
            - description: The label or SRv6 SID that steers into it
              anyOf:
                - type: integer
                  minimum: 16
                  maximum: 1048575
                - type: string
                  format: ipv6
                  pattern: ^(([0-9a-fA-F]{1,4}:){7}[0-9a-fA-F]{1,4}|([0-9a-fA-F]{1,4}:){1,7}:|([0-9a-fA-F]{1,4}:){1,6}:[0-9a-fA-F]{1,4}|([0-9a-fA-F]{1,4}:){1,5}(:[0-9a-fA-F]{1,4}){1,2}|([0-9a-fA-F]{1,4}:){1,4}(:[0-9a-fA-F]{1,4}){1,3}|([0-9a-fA-F]{1,4}:){1,3}(:[0-9a-fA-F]{1,4}){1,4}|([0-9a-fA-F]{1,4}:){1,2}(:[0-9a-fA-F]{1,4}){1,5}|[0-9a-fA-F]{1,4}:((:[0-9a-fA-F]{1,4}){1,6})|:((:[0-9a-fA-F]{1,4}){1,7}|:))$
            - type: "null"
      additionalProperties: false
      description: Each field given replaces the old one whole; null removes it
    Maintenance:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        state:
          type: string
          enum:
            - scheduled
            - active
            - ended
        nodes:
          type: array
          items:
            type: string
          description: By id, so that no renaming changes it
        links:
          type: array
          items:
            type: string
          description: By id; each stands for both directions
        srlgs:
          type: array
          items:
            type: integer
            minimum: -9007199254740991
            maximum: 9007199254740991
          description: Whichever links are in them at the time
        start:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
        end:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
      required:
        - id
        - name
        - state
        - nodes
        - links
        - srlgs
        - start
      additionalProperties: false
      description: A time during which paths keep away from routers, links or SRLGs
    MaintenanceImpact:
      type: object
      properties:
        moved:
          type: array
          items:
            type: object
            properties:
              id:
                type: string
              name:
                type: string
              links:
                type: array
                items:
                  type: array
                  items:
                    type: string
                description: Of each new path
            required:
              - id
              - name
              - links
            additionalProperties: false
        stranded:
          type: array
          items:
            type: object
            properties:
              id:
                type: string
              name:
                type: string
              reason:
                type: string
                enum:
                  - no-path
                  - ends-there
                  - not-delegated
                  - preempted
            required:
              - id
              - name
              - reason
            additionalProperties: false
          description: The LSPs that have nowhere to go
        cutOff:
          type: array
          items:
            type: string
          description: The routers that would lose their last way to the rest
        warnings:
          type: array
          items:
            type: object
            properties:
              message:
                type: string
              maintenances:
                type: array
                items:
                  type: string
                description: The names of the other windows
              cutOff:
                type: array
                items:
                  type: string
              stranded:
                type: array
                items:
                  type: object
                  properties:
                    id:
                      type: string
                    name:
                      type: string
                    reason:
                      type: string
                      enum:
                        - no-path
                        - ends-there
                        - not-delegated
                        - preempted
                  required:
                    - id
                    - name
                    - reason
                  additionalProperties: false
            required:
              - message
              - maintenances
              - cutOff
              - stranded
            additionalProperties: false
          description: What it cuts off only together with windows that overlap it
        stale:
          type: boolean
          description: The topology was not in sync, so this may be wrong
      required:
        - moved
        - stranded
        - cutOff
        - warnings
        - stale
      additionalProperties: false
      description: What a window would do to today's network and LSPs
    MaintenanceOutcome:
      type: object
      properties:
        id:
          type: string
        name:
          type: string
        state:
          type: string
          enum:
            - scheduled
            - active
            - ended
        nodes:
          type: array
          items:
            type: string
          description: By id, so that no renaming changes it
        links:
          type: array
          items:
            type: string
          description: By id; each stands for both directions
        srlgs:
          type: array
          items:
            type: integer
            minimum: -9007199254740991
            maximum: 9007199254740991
          description: Whichever links are in them at the time
        start:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
        end:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
        impact:
          $ref: "#/components/schemas/MaintenanceImpact"
      required:
        - id
        - name
        - state
        - nodes
        - links
        - srlgs
        - start
        - impact
      additionalProperties: false
    MaintenancePatchInput:
      type: object
      properties:
        name:
          description: Unique; default the id
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\p{Cc}\p{Cs}]*$
        nodes:
          maxItems: 1000
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 512
        links:
          description: By id, address or ends; both directions
          maxItems: 1000
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 512
        srlgs:
          maxItems: 1000
          type: array
          items:
            type: integer
            minimum: 0
            maximum: 4294967295
        start:
          description: Default now
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
        end:
          description: null leaves it open
          anyOf:
            - type: string
              format: date-time
              pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
            - type: "null"
      additionalProperties: false
      description: Each field given replaces the old one whole
    MeasuredLoad:
      type: object
      properties:
        link:
          type: string
          minLength: 1
          maxLength: 512
          description: "One direction: its id, or the address of the interface that sends"
        bandwidth:
          anyOf:
            - type: number
              minimum: 0
            - type: string
              maxLength: 40
          description: bit/s, or text such as "2.5G" or "400 Mbps"
      required:
        - link
        - bandwidth
      additionalProperties: false
    MeasuredLoadInput:
      type: object
      properties:
        link:
          type: string
          minLength: 1
          maxLength: 512
          description: "One direction: its id, or the address of the interface that sends"
        bandwidth:
          anyOf:
            - type: number
              minimum: 0
            - type: string
              maxLength: 40
          description: bit/s, or text such as "2.5G" or "400 Mbps"
      required:
        - link
        - bandwidth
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
    NewLspInput:
      type: object
      properties:
        from:
          type: string
          minLength: 1
          maxLength: 512
          description: "A router: its id, name or any of its addresses"
        to:
          type: string
          minLength: 1
          maxLength: 512
          description: A router, or any address that a router has a route to
        objective:
          description: What to minimise; default te. `bandwidth` finds the widest path
          type: string
          enum:
            - te
            - igp
            - delay
            - jitter
            - loss
            - hops
            - bandwidth
        bandwidth:
          anyOf:
            - type: number
              minimum: 0
            - type: string
              maxLength: 40
          description: bit/s, or text such as "2.5G" or "400 Mbps"
        priority:
          description: The setup priority; default 7, the lowest
          type: integer
          minimum: 0
          maximum: 7
        affinity:
          type: object
          properties:
            includeAny:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
            includeAll:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
            excludeAny:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
          additionalProperties: false
        bounds:
          description: Inclusive
          type: object
          properties:
            delayUs:
              type: number
              minimum: 0
            jitterUs:
              type: number
              minimum: 0
            lossPercent:
              type: number
              minimum: 0
              maximum: 100
            hops:
              type: number
              minimum: 0
            te:
              type: number
              minimum: 0
            igp:
              type: number
              minimum: 0
            utilizationPercent:
              description: Utilised over maximum bandwidth, on each link
              type: number
              minimum: 0
          additionalProperties: false
        exclude:
          type: object
          properties:
            nodes:
              maxItems: 1000
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            links:
              description: By id, by the address at either end, or by its ends, as in
                London-Paris; both directions
              maxItems: 1000
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            srlgs:
              maxItems: 1000
              type: array
              items:
                type: integer
                minimum: 0
                maximum: 4294967295
            anomalous:
              type: boolean
          additionalProperties: false
        via:
          description: Waypoints, in order
          maxItems: 32
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 512
        disjoint:
          description: Asks for a pair, at least total cost
          type: string
          enum:
            - link
            - node
            - srlg
        partner:
          description: The ends of a pair's second path, where they differ from the first's
          type: object
          properties:
            from:
              type: string
              minLength: 1
              maxLength: 512
            to:
              type: string
              minLength: 1
              maxLength: 512
          additionalProperties: false
        allowWeaker:
          description: If no pair is as disjoint as asked, accept the most disjoint one
          type: boolean
        bidirectional:
          description: "Co-routed: each path is followed by its way back over the same
            links"
          type: boolean
        gmpls:
          type: object
          properties:
            switching:
              description: "Default: any packet switching"
              type: string
              enum:
                - psc-1
                - psc-2
                - psc-3
                - psc-4
                - l2sc
                - tdm
                - lsc
                - fsc
            encoding:
              type: string
              enum:
                - packet
                - ethernet
                - pdh
                - sdh
                - digital-wrapper
                - lambda
                - fiber
                - fiber-channel
            mtu:
              type: integer
              exclusiveMinimum: 0
              maximum: 9007199254740991
            protection:
              description: The least that every link must offer
              type: string
              enum:
                - extra-traffic
                - unprotected
                - shared
                - dedicated-1:1
                - dedicated-1+1
                - enhanced
            linkType:
              description: The encoding type of a Link Descriptor
              type: integer
              minimum: 0
              maximum: 255
          additionalProperties: false
        setup:
          description: With `sr` or `srv6`, a path must fit the head end's segment depth
          type: string
          enum:
            - rsvp-te
            - sr
            - srv6
        ecmp:
          description: A segment may spread over equal-cost routes; every branch meets
            every constraint
          type: boolean
        margin:
          description: 'With `ecmp`: how much more cost to accept for fewer segments, as a
            number or as "10%"'
          anyOf:
            - type: number
              minimum: 0
            - type: string
              pattern: ^\d{1,9}(\.\d{1,9})? ?%$
        algorithm:
          description: Use this flexible algorithm's SIDs, and so its links and, by
            default, its metric
          type: integer
          minimum: 0
          maximum: 255
        sidProtection:
          description: Whether its SIDs have a backup route (RFC 9488)
          type: string
          enum:
            - required
            - preferred
            - unwanted
            - forbidden
        msd:
          description: "With `sr` or `srv6`: the depth to use in place of the advertised
            one"
          type: integer
          minimum: 1
          maximum: 255
        unknownMetrics:
          description: For a link that lacks a metric the request needs
          type: string
          enum:
            - unusable
            - zero
        timeoutMs:
          description: For hard searches; default 2000
          type: integer
          minimum: 1
          maximum: 60000
        name:
          description: Unique; default the id
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\p{Cc}\p{Cs}]*$
        holdPriority:
          description: At most `priority`, which is the default
          type: integer
          minimum: 0
          maximum: 7
        signaled:
          description: RSVP-TE has reserved its path, so the routers advertise its bandwidth
          type: boolean
        install:
          description: Put it on its head end over PCEP
          type: boolean
        color:
          description: With its ends, it names the SR policy; routes of this colour are
            steered into it
          type: integer
          minimum: 0
          maximum: 4294967295
        preference:
          description: The policy's valid path with the highest is used; default 100
          type: integer
          minimum: 0
          maximum: 4294967295
        bindingSid:
          description: The label or SRv6 SID that steers into it
          anyOf:
            - type: integer
              minimum: 16
              maximum: 1048575
            - type: string
              format: ipv6
              pattern: ^(([0-9a-fA-F]{1,4}:){7}[0-9a-fA-F]{1,4}|([0-9a-fA-F]{1,4}:){1,7}:|([0-9a-fA-F]{1,4}:){1,6}:[0-9a-fA-F]{1,4}|([0-9a-fA-F]{1,4}:){1,5}(:[0-9a-fA-F]{1,4}){1,2}|([0-9a-fA-F]{1,4}:){1,4}(:[0-9a-fA-F]{1,4}){1,3}|([0-9a-fA-F]{1,4}:){1,3}(:[0-9a-fA-F]{1,4}){1,4}|([0-9a-fA-F]{1,4}:){1,2}(:[0-9a-fA-F]{1,4}){1,5}|[0-9a-fA-F]{1,4}:((:[0-9a-fA-F]{1,4}){1,6})|:((:[0-9a-fA-F]{1,4}){1,7}|:))$
      required:
        - from
        - to
      additionalProperties: false
    NewMaintenanceInput:
      type: object
      properties:
        name:
          description: Unique; default the id
          type: string
          minLength: 1
          maxLength: 255
          pattern: ^[^\p{Cc}\p{Cs}]*$
        nodes:
          maxItems: 1000
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 512
        links:
          description: By id, address or ends; both directions
          maxItems: 1000
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 512
        srlgs:
          maxItems: 1000
          type: array
          items:
            type: integer
            minimum: 0
            maximum: 4294967295
        start:
          description: Default now
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
        end:
          description: Without one, it lasts until it is changed or deleted
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z|([+-](?:[01]\d|2[0-3]):[0-5]\d)))$
      additionalProperties: false
    NextHop:
      type: object
      properties:
        address:
          description: The next router's interface, where it is advertised
          type: string
        node:
          description: Absent for a forwarding address that is no router of the IGP
          type: string
        link:
          type: string
        label:
          description: The outgoing label of the prefix SID; 3 is implicit null
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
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
        domain:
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
        site:
          description: The place that it shares with others, from the inventory
          type: string
          minLength: 1
          maxLength: 255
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
          description: "Carries no transit in any scope: the IS-IS overload bit, or a
            clear OSPFv3 R-bit"
          type: boolean
        scopes:
          description: Those of its scopes in which it says something particular
          type: array
          items:
            $ref: "#/components/schemas/NodeScope"
        stubRouter:
          description: Advertises the highest metric on every link (RFC 6987)
          type: boolean
        restarting:
          description: In graceful restart (RFC 3623, RFC 4203 section 2)
          type: boolean
        segmentRouting:
          $ref: "#/components/schemas/SegmentRouting"
        srv6:
          $ref: "#/components/schemas/Srv6"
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
    NodeScope:
      type: object
      properties:
        domain:
          type: string
        protocol:
          description: "Where absent: isis in a level, else ospfv2"
          type: string
          enum:
            - ospfv2
            - isis
            - ospfv3
        instance:
          description: OSPF's Instance ID or BGP-LS's Identifier; absent for 0
          type: string
        area:
          type: string
        topology:
          description: Absent for the standard topology (RFC 5120)
          type: integer
          minimum: 0
          maximum: 9007199254740991
        overloaded:
          description: Carries no transit in this scope
          type: boolean
        attached:
          description: Offers level 1 a way out (RFC 1195 section 3.10.1)
          type: boolean
        stub:
          description: A stub area or an NSSA, which takes no AS-external routes
          type: boolean
        virtualLinks:
          description: The routers at their far ends
          type: array
          items:
            type: string
      additionalProperties: false
    NssaTranslation:
      type: object
      properties:
        translator:
          type: string
        keepsForwardingAddresses:
          type: boolean
          description: Only if summaries are imported and every router LSA's N/P bit is
            clear
        lsas:
          type: array
          items:
            $ref: "#/components/schemas/Type7Lsa"
      required:
        - translator
        - keepsForwardingAddresses
        - lsas
      additionalProperties: false
    NssaTranslationRequestInput:
      type: object
      properties:
        area:
          anyOf:
            - type: integer
              minimum: 0
              maximum: 4294967295
            - type: string
              format: ipv4
              pattern: ^(?:(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9][0-9]|[0-9])\.){3}(?:25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9][0-9]|[0-9])$
        ranges:
          minItems: 1
          maxItems: 1000
          type: array
          items:
            $ref: "#/components/schemas/Type5RangeInput"
        translator:
          description: "Default: the border router that RFC 3101 section 3.1 elects"
          type: string
          maxLength: 512
      required:
        - area
        - ranges
      additionalProperties: false
    Optimization:
      type: object
      properties:
        id:
          type: string
        state:
          type: string
          enum:
            - queued
            - running
            - done
            - failed
            - cancelled
        progressPercent:
          type: number
        createdAt:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
        finishedAt:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
        topologyVersion:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        stale:
          type: boolean
        error:
          description: Why it failed
          type: object
          properties:
            code:
              type: string
            message:
              type: string
          required:
            - code
            - message
          additionalProperties: false
        result:
          $ref: "#/components/schemas/OptimizationResult"
      required:
        - id
        - state
        - progressPercent
        - createdAt
        - topologyVersion
        - stale
      additionalProperties: false
    OptimizationRequestInput:
      type: object
      properties:
        demands:
          minItems: 1
          maxItems: 100000
          type: array
          items:
            $ref: "#/components/schemas/DemandInput"
        priority:
          description: For the demands that have none; default 7
          type: integer
          minimum: 0
          maximum: 7
        objective:
          description: For the demands that have none; default te
          type: string
          enum:
            - te
            - igp
            - delay
            - jitter
            - loss
            - hops
        estimate:
          description: "For the IGP's traffic: estimate all but the demands that are
            given. Implied where there are none"
          type: object
          properties:
            loads:
              description: "Default: the utilised bandwidth that the routers advertise"
              minItems: 1
              maxItems: 100000
              type: array
              items:
                $ref: "#/components/schemas/MeasuredLoadInput"
            endpoints:
              description: Where traffic enters and leaves; default all routers
              minItems: 2
              maxItems: 100000
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
          additionalProperties: false
        changes:
          $ref: "#/components/schemas/ChangesInput"
        at:
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
          type: string
        timeoutMs:
          description: Default 60000
          type: integer
          minimum: 1
          maximum: 3600000
        by:
          description: A path for every demand (the default), or few SR policies or metric
            changes for the IGP's traffic
          type: string
          enum:
            - paths
            - policies
            - metrics
        targetPercent:
          description: A peak that is low enough; default the least
          type: number
          exclusiveMinimum: 0
        effort:
          description: Multiplies the work of the search; default 1
          type: number
          exclusiveMinimum: 0
          maximum: 1000
        maxPolicies:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        msd:
          description: The depth to use in place of each head end's own
          type: integer
          minimum: 1
          maximum: 255
        maxChanges:
          description: Each direction of a link counts
          type: integer
          minimum: 0
          maximum: 9007199254740991
        symmetric:
          description: A link that changes gets one metric for both directions
          type: boolean
        survive:
          description: Lower the worst peak over all single link failures
          type: boolean
        overbook:
          description: Place every demand, even past 100 %
          type: boolean
        lsps:
          description: Plan moves for the current LSPs, instead of placing demands
          type: boolean
          const: true
        maxMoves:
          description: How many LSPs may move; default all
          type: integer
          minimum: 0
          maximum: 9007199254740991
      additionalProperties: false
    OptimizationResult:
      type: object
      properties:
        utilization:
          type: string
          enum:
            - reserved
            - simulated
          description: Reservations and demands over reservable bandwidth, or the IGP's
            traffic over maximum bandwidth
        estimate:
          description: Set where demands were estimated
          $ref: "#/components/schemas/EstimateFit"
        violations:
          description: Demands that the IGP's routing takes against their constraints
          type: array
          items:
            type: object
            properties:
              index:
                type: integer
                minimum: -9007199254740991
                maximum: 9007199254740991
                description: Its position among the demands, from 0
              name:
                type: string
              from:
                type: string
              to:
                type: string
              bandwidth:
                type: number
              reason:
                type: object
                properties:
                  code:
                    type: string
                  message:
                    type: string
                required:
                  - code
                  - message
                additionalProperties: false
            required:
              - index
              - from
              - to
              - bandwidth
              - reason
            additionalProperties: false
        priority:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
          description: "The priority at which reserved utilisation is taken: the weakest
            in use"
        peakUtilizationPercent:
          type: number
        peakBeforePercent:
          type: number
        links:
          type: array
          items:
            $ref: "#/components/schemas/LinkLoad"
          description: The utilisation of every link whose bandwidth is known, fullest first
        lowerBoundPercent:
          type: number
          description: "Proved: no placement of the demands that were placed has a lower
            peak. For the IGP's traffic: no routing at all, with no failure"
        timedOut:
          type: boolean
          description: The time ran out, and this is the best found until then
        placements:
          type: array
          items:
            type: object
            properties:
              index:
                type: integer
                minimum: -9007199254740991
                maximum: 9007199254740991
                description: Its position among the demands, from 0
              name:
                type: string
              from:
                type: string
              to:
                type: string
              bandwidth:
                type: number
              links:
                type: array
                items:
                  type: string
            required:
              - index
              - from
              - to
              - bandwidth
              - links
            additionalProperties: false
        unplaced:
          type: array
          items:
            type: object
            properties:
              index:
                type: integer
                minimum: -9007199254740991
                maximum: 9007199254740991
                description: Its position among the demands, from 0
              name:
                type: string
              from:
                type: string
              to:
                type: string
              bandwidth:
                type: number
              reason:
                type: object
                properties:
                  code:
                    type: string
                  message:
                    type: string
                required:
                  - code
                  - message
                additionalProperties: false
            required:
              - index
              - from
              - to
              - bandwidth
              - reason
            additionalProperties: false
        policies:
          description: Only the traffic that leaves the IGP's routes, largest first
          type: array
          items:
            type: object
            properties:
              from:
                type: string
              to:
                type: string
              bandwidth:
                type: number
              segments:
                type: array
                items:
                  $ref: "#/components/schemas/Segment"
              demands:
                type: array
                items:
                  type: integer
                  minimum: -9007199254740991
                  maximum: 9007199254740991
                description: The positions of those that it carries; estimated ones follow the
                  given ones
            required:
              - from
              - to
              - bandwidth
              - segments
              - demands
            additionalProperties: false
        assumesSids:
          description: No router has a SID. The plan is for when all have, and has no labels
          type: boolean
          const: true
        metrics:
          description: Only the changes, each for one direction
          type: array
          items:
            type: object
            properties:
              link:
                type: string
              from:
                type: string
              to:
                type: string
              localAddress:
                type: string
              igpMetricBefore:
                type: integer
                minimum: -9007199254740991
                maximum: 9007199254740991
              igpMetric:
                type: integer
                minimum: -9007199254740991
                maximum: 9007199254740991
            required:
              - link
              - from
              - to
              - igpMetricBefore
              - igpMetric
            additionalProperties: false
        configuration:
          description: The changes of metrics, as lines for routers
          type: object
          properties:
            frr:
              type: string
            iosxr:
              type: string
            junos:
              type: string
          required:
            - frr
            - iosxr
            - junos
          additionalProperties: false
        worstFailure:
          description: "With `survive`: the highest peak over all single link failures"
          type: object
          properties:
            beforePercent:
              type: number
            afterPercent:
              type: number
            label:
              type: string
              description: The worst one afterwards
          required:
            - beforePercent
            - afterPercent
            - label
          additionalProperties: false
        moves:
          description: The plan for existing LSPs, in the order in which it is applied
          type: array
          items:
            type: object
            properties:
              id:
                type: string
              name:
                type: string
              from:
                type: string
              to:
                type: string
              bandwidth:
                type: number
              revision:
                type: integer
                minimum: -9007199254740991
                maximum: 9007199254740991
              linksBefore:
                type: array
                items:
                  type: string
              links:
                type: array
                items:
                  type: string
            required:
              - id
              - from
              - to
              - bandwidth
              - revision
              - linksBefore
              - links
            additionalProperties: false
      required:
        - utilization
        - priority
        - peakUtilizationPercent
        - peakBeforePercent
        - links
        - lowerBoundPercent
        - timedOut
        - placements
        - unplaced
      additionalProperties: false
    Path:
      type: object
      properties:
        nodes:
          type: array
          items:
            type: string
        links:
          type: array
          items:
            type: string
          description: With `ecmp`, the dearest branch
        ero:
          type: array
          items:
            $ref: "#/components/schemas/EroHop"
        segments:
          description: The shortest list that forces the path, where there is one
          type: array
          items:
            $ref: "#/components/schemas/Segment"
        compressedSids:
          description: "With `srv6`: the entries of the segment list, first to last (RFC
            9800)"
          type: array
          items:
            type: string
        shares:
          description: "With `ecmp`: by link id, its part of the traffic, from 0 to 1"
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: number
        metrics:
          type: object
          properties:
            te:
              type: number
            igp:
              type: number
            delayUs:
              type: number
            jitterUs:
              type: number
            lossPercent:
              type: number
            algorithm:
              description: By the metric of the request's flexible algorithm
              type: number
            hops:
              type: integer
              minimum: -9007199254740991
              maximum: 9007199254740991
            bandwidth:
              description: The least that is free on any link, at the priority; with `ecmp`,
                the most that its shares allow
              type: number
          required:
            - hops
          additionalProperties: false
          description: A total is absent where a link does not advertise its part. With
            `ecmp`, each is that of its worst branch
        isReturn:
          description: The way back of the path before it
          type: boolean
        isBackup:
          description: A segment list that its head end keeps in reserve
          type: boolean
      required:
        - nodes
        - links
        - ero
        - metrics
      additionalProperties: false
    PathAnswer:
      type: object
      properties:
        status:
          type: string
          enum:
            - found
            - no-path
            - undecided
          description: "`no-path` is always proved"
        optimal:
          description: False when time ran out first
          type: boolean
        lowerBound:
          description: "When time ran out: no path or pair that is not listed costs less"
          type: number
        topologyVersion:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        stale:
          type: boolean
        paths:
          type: array
          items:
            $ref: "#/components/schemas/Path"
        destination:
          description: "Where `to` lies beyond the TE graph: the router that is the way
            out, and its route"
          type: object
          properties:
            node:
              type: string
            route:
              $ref: "#/components/schemas/Prefix"
          required:
            - node
            - route
          additionalProperties: false
        disjoint:
          type: object
          properties:
            level:
              type: string
              enum:
                - link
                - node
                - srlg
                - none
              description: What the pair achieves
            shared:
              type: object
              properties:
                links:
                  type: array
                  items:
                    type: string
                nodes:
                  type: array
                  items:
                    type: string
                srlgs:
                  type: array
                  items:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
              required:
                - links
                - nodes
                - srlgs
              additionalProperties: false
          required:
            - level
            - shared
          additionalProperties: false
        lastResort:
          description: It needs a stub or restarting router, or a link being shut down
          type: boolean
        reason:
          $ref: "#/components/schemas/Reason"
      required:
        - status
        - topologyVersion
        - stale
        - paths
      additionalProperties: false
    PathQueryInput:
      type: object
      properties:
        from:
          type: string
          minLength: 1
          maxLength: 512
          description: "A router: its id, name or any of its addresses"
        to:
          type: string
          minLength: 1
          maxLength: 512
          description: A router, or any address that a router has a route to
        objective:
          description: What to minimise; default te. `bandwidth` finds the widest path
          type: string
          enum:
            - te
            - igp
            - delay
            - jitter
            - loss
            - hops
            - bandwidth
        bandwidth:
          anyOf:
            - type: number
              minimum: 0
            - type: string
              maxLength: 40
          description: bit/s, or text such as "2.5G" or "400 Mbps"
        priority:
          description: The setup priority; default 7, the lowest
          type: integer
          minimum: 0
          maximum: 7
        affinity:
          type: object
          properties:
            includeAny:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
            includeAll:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
            excludeAny:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
          additionalProperties: false
        bounds:
          description: Inclusive
          type: object
          properties:
            delayUs:
              type: number
              minimum: 0
            jitterUs:
              type: number
              minimum: 0
            lossPercent:
              type: number
              minimum: 0
              maximum: 100
            hops:
              type: number
              minimum: 0
            te:
              type: number
              minimum: 0
            igp:
              type: number
              minimum: 0
            utilizationPercent:
              description: Utilised over maximum bandwidth, on each link
              type: number
              minimum: 0
          additionalProperties: false
        exclude:
          type: object
          properties:
            nodes:
              maxItems: 1000
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            links:
              description: By id, by the address at either end, or by its ends, as in
                London-Paris; both directions
              maxItems: 1000
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            srlgs:
              maxItems: 1000
              type: array
              items:
                type: integer
                minimum: 0
                maximum: 4294967295
            anomalous:
              type: boolean
          additionalProperties: false
        via:
          description: Waypoints, in order
          maxItems: 32
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 512
        count:
          description: The k best paths; default 1
          type: integer
          minimum: 1
          maximum: 100
        disjoint:
          description: Asks for a pair, at least total cost
          type: string
          enum:
            - link
            - node
            - srlg
        partner:
          description: The ends of a pair's second path, where they differ from the first's
          type: object
          properties:
            from:
              type: string
              minLength: 1
              maxLength: 512
            to:
              type: string
              minLength: 1
              maxLength: 512
          additionalProperties: false
        allowWeaker:
          description: If no pair is as disjoint as asked, accept the most disjoint one
          type: boolean
        bidirectional:
          description: "Co-routed: each path is followed by its way back over the same
            links"
          type: boolean
        gmpls:
          type: object
          properties:
            switching:
              description: "Default: any packet switching"
              type: string
              enum:
                - psc-1
                - psc-2
                - psc-3
                - psc-4
                - l2sc
                - tdm
                - lsc
                - fsc
            encoding:
              type: string
              enum:
                - packet
                - ethernet
                - pdh
                - sdh
                - digital-wrapper
                - lambda
                - fiber
                - fiber-channel
            mtu:
              type: integer
              exclusiveMinimum: 0
              maximum: 9007199254740991
            protection:
              description: The least that every link must offer
              type: string
              enum:
                - extra-traffic
                - unprotected
                - shared
                - dedicated-1:1
                - dedicated-1+1
                - enhanced
            linkType:
              description: The encoding type of a Link Descriptor
              type: integer
              minimum: 0
              maximum: 255
          additionalProperties: false
        setup:
          description: With `sr` or `srv6`, a path must fit the head end's segment depth
          type: string
          enum:
            - rsvp-te
            - sr
            - srv6
        ecmp:
          description: A segment may spread over equal-cost routes; every branch meets
            every constraint
          type: boolean
        margin:
          description: 'With `ecmp`: how much more cost to accept for fewer segments, as a
            number or as "10%"'
          anyOf:
            - type: number
              minimum: 0
            - type: string
              pattern: ^\d{1,9}(\.\d{1,9})? ?%$
        algorithm:
          description: Use this flexible algorithm's SIDs, and so its links and, by
            default, its metric
          type: integer
          minimum: 0
          maximum: 255
        sidProtection:
          description: Whether its SIDs have a backup route (RFC 9488)
          type: string
          enum:
            - required
            - preferred
            - unwanted
            - forbidden
        msd:
          description: "With `sr` or `srv6`: the depth to use in place of the advertised
            one"
          type: integer
          minimum: 1
          maximum: 255
        unknownMetrics:
          description: For a link that lacks a metric the request needs
          type: string
          enum:
            - unusable
            - zero
        timeoutMs:
          description: For hard searches; default 2000
          type: integer
          minimum: 1
          maximum: 60000
        at:
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
          type: string
        changes:
          $ref: "#/components/schemas/ChangesInput"
      required:
        - from
        - to
      additionalProperties: false
    PathRequestInput:
      type: object
      properties:
        from:
          type: string
          minLength: 1
          maxLength: 512
          description: "A router: its id, name or any of its addresses"
        to:
          type: string
          minLength: 1
          maxLength: 512
          description: A router, or any address that a router has a route to
        objective:
          description: What to minimise; default te. `bandwidth` finds the widest path
          type: string
          enum:
            - te
            - igp
            - delay
            - jitter
            - loss
            - hops
            - bandwidth
        bandwidth:
          anyOf:
            - type: number
              minimum: 0
            - type: string
              maxLength: 40
          description: bit/s, or text such as "2.5G" or "400 Mbps"
        priority:
          description: The setup priority; default 7, the lowest
          type: integer
          minimum: 0
          maximum: 7
        affinity:
          type: object
          properties:
            includeAny:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
            includeAll:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
            excludeAny:
              maxItems: 1000
              type: array
              items:
                anyOf:
                  - type: integer
                    minimum: 0
                    maximum: 9007199254740991
                  - type: string
                    minLength: 1
                    maxLength: 512
                description: A bit number, or a name from the inventory
          additionalProperties: false
        bounds:
          description: Inclusive
          type: object
          properties:
            delayUs:
              type: number
              minimum: 0
            jitterUs:
              type: number
              minimum: 0
            lossPercent:
              type: number
              minimum: 0
              maximum: 100
            hops:
              type: number
              minimum: 0
            te:
              type: number
              minimum: 0
            igp:
              type: number
              minimum: 0
            utilizationPercent:
              description: Utilised over maximum bandwidth, on each link
              type: number
              minimum: 0
          additionalProperties: false
        exclude:
          type: object
          properties:
            nodes:
              maxItems: 1000
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            links:
              description: By id, by the address at either end, or by its ends, as in
                London-Paris; both directions
              maxItems: 1000
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            srlgs:
              maxItems: 1000
              type: array
              items:
                type: integer
                minimum: 0
                maximum: 4294967295
            anomalous:
              type: boolean
          additionalProperties: false
        via:
          description: Waypoints, in order
          maxItems: 32
          type: array
          items:
            type: string
            minLength: 1
            maxLength: 512
        count:
          description: The k best paths; default 1
          type: integer
          minimum: 1
          maximum: 100
        disjoint:
          description: Asks for a pair, at least total cost
          type: string
          enum:
            - link
            - node
            - srlg
        partner:
          description: The ends of a pair's second path, where they differ from the first's
          type: object
          properties:
            from:
              type: string
              minLength: 1
              maxLength: 512
            to:
              type: string
              minLength: 1
              maxLength: 512
          additionalProperties: false
        allowWeaker:
          description: If no pair is as disjoint as asked, accept the most disjoint one
          type: boolean
        bidirectional:
          description: "Co-routed: each path is followed by its way back over the same
            links"
          type: boolean
        gmpls:
          type: object
          properties:
            switching:
              description: "Default: any packet switching"
              type: string
              enum:
                - psc-1
                - psc-2
                - psc-3
                - psc-4
                - l2sc
                - tdm
                - lsc
                - fsc
            encoding:
              type: string
              enum:
                - packet
                - ethernet
                - pdh
                - sdh
                - digital-wrapper
                - lambda
                - fiber
                - fiber-channel
            mtu:
              type: integer
              exclusiveMinimum: 0
              maximum: 9007199254740991
            protection:
              description: The least that every link must offer
              type: string
              enum:
                - extra-traffic
                - unprotected
                - shared
                - dedicated-1:1
                - dedicated-1+1
                - enhanced
            linkType:
              description: The encoding type of a Link Descriptor
              type: integer
              minimum: 0
              maximum: 255
          additionalProperties: false
        setup:
          description: With `sr` or `srv6`, a path must fit the head end's segment depth
          type: string
          enum:
            - rsvp-te
            - sr
            - srv6
        ecmp:
          description: A segment may spread over equal-cost routes; every branch meets
            every constraint
          type: boolean
        margin:
          description: 'With `ecmp`: how much more cost to accept for fewer segments, as a
            number or as "10%"'
          anyOf:
            - type: number
              minimum: 0
            - type: string
              pattern: ^\d{1,9}(\.\d{1,9})? ?%$
        algorithm:
          description: Use this flexible algorithm's SIDs, and so its links and, by
            default, its metric
          type: integer
          minimum: 0
          maximum: 255
        sidProtection:
          description: Whether its SIDs have a backup route (RFC 9488)
          type: string
          enum:
            - required
            - preferred
            - unwanted
            - forbidden
        msd:
          description: "With `sr` or `srv6`: the depth to use in place of the advertised
            one"
          type: integer
          minimum: 1
          maximum: 255
        unknownMetrics:
          description: For a link that lacks a metric the request needs
          type: string
          enum:
            - unusable
            - zero
        timeoutMs:
          description: For hard searches; default 2000
          type: integer
          minimum: 1
          maximum: 60000
      required:
        - from
        - to
      additionalProperties: false
    Pin:
      type: object
      properties:
        name:
          type: string
          description: As the request has it
        node:
          type: string
        links:
          type: array
          items:
            type: string
        adminGroup:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
      required:
        - name
      additionalProperties: false
      description: What a name meant when it was stored, and still means to this LSP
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
        domain:
          type: string
        protocol:
          description: "Where absent: isis in a level, else ospfv2"
          type: string
          enum:
            - ospfv2
            - isis
            - ospfv3
        instance:
          description: OSPF's Instance ID or BGP-LS's Identifier; absent for 0
          type: string
        area:
          type: string
        topology:
          description: Absent for the standard topology (RFC 5120)
          type: integer
          minimum: 0
          maximum: 9007199254740991
        externalType:
          description: In IS-IS, 2 for an external metric (RFC 5302 section 3.1)
          type: number
          enum:
            - 1
            - 2
        forwardingAddress:
          type: string
        routeTag:
          type: integer
          minimum: 0
          maximum: 4294967295
        down:
          description: Leaked from level 2 (RFC 5302)
          type: boolean
        asBoundary:
          description: The way to the AS boundary router with this ID, and no IP route
          type: boolean
        algorithm:
          description: Set on an SRv6 locator that only this algorithm routes
          type: integer
          minimum: 0
          maximum: 9007199254740991
        algorithmMetrics:
          description: Flexible algorithm prefix metrics (RFC 9350 section 8)
          type: array
          items:
            type: object
            properties:
              algorithm:
                type: integer
                minimum: 0
                maximum: 9007199254740991
              metric:
                type: integer
                minimum: 0
                maximum: 4294967295
            required:
              - algorithm
              - metric
            additionalProperties: false
        sids:
          description: Another router's prefix SIDs, passed on
          type: array
          items:
            type: object
            properties:
              index:
                type: integer
                minimum: 0
                maximum: 4294967295
              algorithm:
                description: Absent for 0, shortest path first
                type: integer
                minimum: 0
                maximum: 255
            required:
              - index
            additionalProperties: false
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
            - method-not-allowed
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
    Reason:
      type: object
      properties:
        code:
          type: string
          enum:
            - empty-database
            - disconnected
            - links-refused
            - bounds
            - waypoints
            - segments
            - shares
            - not-disjoint
            - timeout
        message:
          type: string
        blockingLinks:
          description: A cut between the ends
          type: array
          items:
            type: object
            properties:
              id:
                type: string
              field:
                type: string
                description: The constraint that refuses it
            required:
              - id
              - field
            additionalProperties: false
        relaxations:
          type: array
          items:
            $ref: "#/components/schemas/Relaxation"
      required:
        - code
        - message
        - relaxations
      additionalProperties: false
    Relaxation:
      type: object
      properties:
        fields:
          type: array
          items:
            type: string
          description: What was changed
        message:
          type: string
        request:
          type: object
          properties:
            from:
              type: string
              minLength: 1
              maxLength: 512
              description: "A router: its id, name or any of its addresses"
            to:
              type: string
              minLength: 1
              maxLength: 512
              description: A router, or any address that a router has a route to
            objective:
              description: What to minimise; default te. `bandwidth` finds the widest path
              type: string
              enum:
                - te
                - igp
                - delay
                - jitter
                - loss
                - hops
                - bandwidth
            bandwidth:
              anyOf:
                - type: number
                  minimum: 0
                - type: string
                  maxLength: 40
              description: bit/s, or text such as "2.5G" or "400 Mbps"
            priority:
              description: The setup priority; default 7, the lowest
              type: integer
              minimum: 0
              maximum: 7
            affinity:
              type: object
              properties:
                includeAny:
                  maxItems: 1000
                  type: array
                  items:
                    anyOf:
                      - type: integer
                        minimum: 0
                        maximum: 9007199254740991
                      - type: string
                        minLength: 1
                        maxLength: 512
                    description: A bit number, or a name from the inventory
                includeAll:
                  maxItems: 1000
                  type: array
                  items:
                    anyOf:
                      - type: integer
                        minimum: 0
                        maximum: 9007199254740991
                      - type: string
                        minLength: 1
                        maxLength: 512
                    description: A bit number, or a name from the inventory
                excludeAny:
                  maxItems: 1000
                  type: array
                  items:
                    anyOf:
                      - type: integer
                        minimum: 0
                        maximum: 9007199254740991
                      - type: string
                        minLength: 1
                        maxLength: 512
                    description: A bit number, or a name from the inventory
              additionalProperties: false
            bounds:
              description: Inclusive
              type: object
              properties:
                delayUs:
                  type: number
                  minimum: 0
                jitterUs:
                  type: number
                  minimum: 0
                lossPercent:
                  type: number
                  minimum: 0
                  maximum: 100
                hops:
                  type: number
                  minimum: 0
                te:
                  type: number
                  minimum: 0
                igp:
                  type: number
                  minimum: 0
                utilizationPercent:
                  description: Utilised over maximum bandwidth, on each link
                  type: number
                  minimum: 0
              additionalProperties: false
            exclude:
              type: object
              properties:
                nodes:
                  maxItems: 1000
                  type: array
                  items:
                    type: string
                    minLength: 1
                    maxLength: 512
                links:
                  description: By id, by the address at either end, or by its ends, as in
                    London-Paris; both directions
                  maxItems: 1000
                  type: array
                  items:
                    type: string
                    minLength: 1
                    maxLength: 512
                srlgs:
                  maxItems: 1000
                  type: array
                  items:
                    type: integer
                    minimum: 0
                    maximum: 4294967295
                anomalous:
                  type: boolean
              additionalProperties: false
            via:
              description: Waypoints, in order
              maxItems: 32
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
            count:
              description: The k best paths; default 1
              type: integer
              minimum: 1
              maximum: 100
            disjoint:
              description: Asks for a pair, at least total cost
              type: string
              enum:
                - link
                - node
                - srlg
            partner:
              description: The ends of a pair's second path, where they differ from the
                first's
              type: object
              properties:
                from:
                  type: string
                  minLength: 1
                  maxLength: 512
                to:
                  type: string
                  minLength: 1
                  maxLength: 512
              additionalProperties: false
            allowWeaker:
              description: If no pair is as disjoint as asked, accept the most disjoint one
              type: boolean
            bidirectional:
              description: "Co-routed: each path is followed by its way back over the same
                links"
              type: boolean
            gmpls:
              type: object
              properties:
                switching:
                  description: "Default: any packet switching"
                  type: string
                  enum:
                    - psc-1
                    - psc-2
                    - psc-3
                    - psc-4
                    - l2sc
                    - tdm
                    - lsc
                    - fsc
                encoding:
                  type: string
                  enum:
                    - packet
                    - ethernet
                    - pdh
                    - sdh
                    - digital-wrapper
                    - lambda
                    - fiber
                    - fiber-channel
                mtu:
                  type: integer
                  exclusiveMinimum: 0
                  maximum: 9007199254740991
                protection:
                  description: The least that every link must offer
                  type: string
                  enum:
                    - extra-traffic
                    - unprotected
                    - shared
                    - dedicated-1:1
                    - dedicated-1+1
                    - enhanced
                linkType:
                  description: The encoding type of a Link Descriptor
                  type: integer
                  minimum: 0
                  maximum: 255
              additionalProperties: false
            setup:
              description: With `sr` or `srv6`, a path must fit the head end's segment depth
              type: string
              enum:
                - rsvp-te
                - sr
                - srv6
            ecmp:
              description: A segment may spread over equal-cost routes; every branch meets
                every constraint
              type: boolean
            margin:
              description: 'With `ecmp`: how much more cost to accept for fewer segments, as a
                number or as "10%"'
              anyOf:
                - type: number
                  minimum: 0
                - type: string
                  pattern: ^\d{1,9}(\.\d{1,9})? ?%$
            algorithm:
              description: Use this flexible algorithm's SIDs, and so its links and, by
                default, its metric
              type: integer
              minimum: 0
              maximum: 255
            sidProtection:
              description: Whether its SIDs have a backup route (RFC 9488)
              type: string
              enum:
                - required
                - preferred
                - unwanted
                - forbidden
            msd:
              description: "With `sr` or `srv6`: the depth to use in place of the advertised
                one"
              type: integer
              minimum: 1
              maximum: 255
            unknownMetrics:
              description: For a link that lacks a metric the request needs
              type: string
              enum:
                - unusable
                - zero
            timeoutMs:
              description: For hard searches; default 2000
              type: integer
              minimum: 1
              maximum: 60000
          required:
            - from
            - to
          additionalProperties: {}
          description: The whole request with that change, and with its `at` and
            `changes`; it has a path
      required:
        - fields
        - message
        - request
      additionalProperties: false
    Route:
      type: object
      properties:
        prefix:
          type: string
          description: In a document that gives a router no address, the router's id
        kind:
          type: string
          enum:
            - intra-area
            - inter-area
            - external
            - nssa
        metric:
          type: number
          description: Of a type 2 external route, the external metric alone
        externalType:
          description: In IS-IS, 2 for an external metric (RFC 5302 section 3.1)
          type: number
          enum:
            - 1
            - 2
        area:
          type: string
        nextHops:
          type: array
          items:
            $ref: "#/components/schemas/NextHop"
          description: None for the router's own and attached prefixes
      required:
        - prefix
        - kind
        - metric
        - nextHops
      additionalProperties: false
    RouterState:
      type: object
      properties:
        client:
          type: string
          description: The address of the head end's PCEP client; empty while it has had
            none
        plspId:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        name:
          type: string
        delegated:
          type: boolean
        state:
          type: string
          enum:
            - down
            - up
            - active
            - going-down
            - going-up
        links:
          type: array
          items:
            type: string
          description: Its path there; empty if it has none, or none that the topology knows
        shares:
          description: "Where its traffic spreads over several ways: each link's part of it"
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: number
        labels:
          type: array
          items:
            type: integer
            minimum: -9007199254740991
            maximum: 9007199254740991
        sids:
          description: Its SRv6 SIDs
          type: array
          items:
            type: string
        segmentLists:
          description: Where it has several; `labels` or `sids` are then the first
          type: array
          items:
            type: object
            properties:
              labels:
                type: array
                items:
                  type: integer
                  minimum: -9007199254740991
                  maximum: 9007199254740991
              sids:
                type: array
                items:
                  type: string
              weight:
                type: integer
                minimum: -9007199254740991
                maximum: 9007199254740991
              backup:
                type: boolean
            required:
              - weight
            additionalProperties: false
        expandedLists:
          description: "Where its lists have other policies' binding SIDs: the segments
            that the traffic then follows"
          type: array
          items:
            type: object
            properties:
              sids:
                type: array
                items:
                  anyOf:
                    - type: integer
                      minimum: -9007199254740991
                      maximum: 9007199254740991
                    - type: string
              weight:
                type: number
              backup:
                type: boolean
            required:
              - sids
              - weight
            additionalProperties: false
        color:
          description: With its ends, it names the SR policy; routes of this colour are
            steered into it
          type: integer
          minimum: 0
          maximum: 4294967295
        preference:
          description: The policy's valid path with the highest is used; default 100
          type: integer
          minimum: 0
          maximum: 4294967295
        bindingSid:
          description: The label or SRv6 SID that steers into it
          anyOf:
            - type: integer
              minimum: 16
              maximum: 1048575
            - type: string
              format: ipv6
              pattern: ^(([0-9a-fA-F]{1,4}:){7}[0-9a-fA-F]{1,4}|([0-9a-fA-F]{1,4}:){1,7}:|([0-9a-fA-F]{1,4}:){1,6}:[0-9a-fA-F]{1,4}|([0-9a-fA-F]{1,4}:){1,5}(:[0-9a-fA-F]{1,4}){1,2}|([0-9a-fA-F]{1,4}:){1,4}(:[0-9a-fA-F]{1,4}){1,3}|([0-9a-fA-F]{1,4}:){1,3}(:[0-9a-fA-F]{1,4}){1,4}|([0-9a-fA-F]{1,4}:){1,2}(:[0-9a-fA-F]{1,4}){1,5}|[0-9a-fA-F]{1,4}:((:[0-9a-fA-F]{1,4}){1,6})|:((:[0-9a-fA-F]{1,4}){1,7}|:))$
        bandwidth:
          description: What it has reserved, if it says
          type: number
        connected:
          type: boolean
        error:
          description: Why it cannot be installed, or why the last update failed
          type: string
      required:
        - client
        - plspId
        - name
        - delegated
        - state
        - links
        - connected
      additionalProperties: false
      description: What the head end last reported
    Scenario:
      type: object
      properties:
        kind:
          type: string
          enum:
            - link
            - node
            - srlg
        label:
          type: string
        fail:
          description: Send it as `changes.fail` for the details
          $ref: "#/components/schemas/Elements"
        peakUtilizationPercent:
          type: number
        raisedPeakPercent:
          type: number
          description: The highest utilisation among the links whose load rises
        overloadedLinks:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        addedOverload:
          type: number
          description: The sum, over the links, of the bit/s that it adds above their
            capacity
        movedDemands:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        lostDemands:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        movedLsps:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        lostLsps:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        lostBandwidth:
          type: number
          description: Without what begins or ends at a failed router, which no design can
            save
        cutOffRouters:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
      required:
        - kind
        - label
        - fail
        - peakUtilizationPercent
        - raisedPeakPercent
        - overloadedLinks
        - addedOverload
        - movedDemands
        - lostDemands
        - movedLsps
        - lostLsps
        - lostBandwidth
        - cutOffRouters
      additionalProperties: false
    Segment:
      type: object
      properties:
        kind:
          type: string
          enum:
            - node
            - adjacency
            - anycast
        label:
          description: As the router at which the segment starts reads it; absent only
            with `srv6`
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        index:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        sid:
          description: With `srv6`
          type: string
        behavior:
          description: IANA's code for the SRv6 SID
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        structure:
          $ref: "#/components/schemas/SidStructure"
        from:
          type: string
        to:
          type: string
        prefix:
          description: Of an anycast SID
          type: string
        ends:
          description: The anycast SID's owners that the traffic reaches; `to` is that of
            the dearest branch
          type: array
          items:
            type: string
        links:
          type: array
          items:
            type: string
          description: The links that it forces; with `ecmp`, all that it may take
      required:
        - kind
        - from
        - to
        - links
      additionalProperties: false
    SegmentInput:
      type: object
      properties:
        kind:
          type: string
          enum:
            - node
            - adjacency
            - anycast
        label:
          description: As the router at which the segment starts reads it; absent only
            with `srv6`
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        index:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        sid:
          description: With `srv6`
          type: string
        behavior:
          description: IANA's code for the SRv6 SID
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        structure:
          $ref: "#/components/schemas/SidStructureInput"
        from:
          type: string
        to:
          type: string
        prefix:
          description: Of an anycast SID
          type: string
        ends:
          description: The anycast SID's owners that the traffic reaches; `to` is that of
            the dearest branch
          type: array
          items:
            type: string
        links:
          type: array
          items:
            type: string
          description: The links that it forces; with `ecmp`, all that it may take
      required:
        - kind
        - from
        - to
        - links
      additionalProperties: false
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
        definitions:
          description: The flexible algorithms that it defines
          type: array
          items:
            $ref: "#/components/schemas/FlexAlgorithmDefinition"
      additionalProperties: false
    SidStructure:
      type: object
      properties:
        block:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        node:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        function:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        argument:
          type: integer
          minimum: 0
          maximum: 9007199254740991
      required:
        - block
        - node
        - function
        - argument
      additionalProperties: false
      description: Lengths in bits (RFC 8986 section 3.1)
    SidStructureInput:
      type: object
      properties:
        block:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        node:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        function:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        argument:
          type: integer
          minimum: 0
          maximum: 9007199254740991
      required:
        - block
        - node
        - function
        - argument
      additionalProperties: false
      description: Lengths in bits (RFC 8986 section 3.1)
    Simulation:
      type: object
      properties:
        id:
          type: string
        state:
          type: string
          enum:
            - queued
            - running
            - done
            - failed
            - cancelled
        progressPercent:
          type: number
        createdAt:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
        finishedAt:
          type: string
          format: date-time
          pattern: ^(?:(?:\d\d[2468][048]|\d\d[13579][26]|\d\d0[48]|[02468][048]00|[13579][26]00)-02-29|\d{4}-(?:(?:0[13578]|1[02])-(?:0[1-9]|[12]\d|3[01])|(?:0[469]|11)-(?:0[1-9]|[12]\d|30)|(?:02)-(?:0[1-9]|1\d|2[0-8])))T(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:Z))$
        topologyVersion:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        stale:
          type: boolean
        error:
          description: Why it failed
          type: object
          properties:
            code:
              type: string
            message:
              type: string
          required:
            - code
            - message
          additionalProperties: false
        result:
          $ref: "#/components/schemas/SimulationResult"
      required:
        - id
        - state
        - progressPercent
        - createdAt
        - topologyVersion
        - stale
      additionalProperties: false
    SimulationRequestInput:
      type: object
      properties:
        demands:
          minItems: 1
          maxItems: 100000
          type: array
          items:
            $ref: "#/components/schemas/DemandInput"
        priority:
          description: For the demands that have none; default 7
          type: integer
          minimum: 0
          maximum: 7
        objective:
          description: For the demands that have none; default te
          type: string
          enum:
            - te
            - igp
            - delay
            - jitter
            - loss
            - hops
        estimate:
          description: "For the IGP's traffic: estimate all but the demands that are
            given. Implied where there are none"
          type: object
          properties:
            loads:
              description: "Default: the utilised bandwidth that the routers advertise"
              minItems: 1
              maxItems: 100000
              type: array
              items:
                $ref: "#/components/schemas/MeasuredLoadInput"
            endpoints:
              description: Where traffic enters and leaves; default all routers
              minItems: 2
              maxItems: 100000
              type: array
              items:
                type: string
                minLength: 1
                maxLength: 512
          additionalProperties: false
        changes:
          $ref: "#/components/schemas/ChangesInput"
        at:
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
          type: string
        timeoutMs:
          description: Default 60000
          type: integer
          minimum: 1
          maximum: 3600000
        routing:
          description: "One constrained path each (the default), or as the routers
            forward: equal-cost splitting, SR policies"
          type: string
          enum:
            - cspf
            - igp
        sweep:
          description: After the changes, try every single link, node and SRLG failure
          type: boolean
      additionalProperties: false
    SimulationResult:
      type: object
      properties:
        utilization:
          type: string
          enum:
            - reserved
            - simulated
          description: Reservations and demands over reservable bandwidth, or the IGP's
            traffic over maximum bandwidth
        estimate:
          description: Set where demands were estimated
          $ref: "#/components/schemas/EstimateFit"
        violations:
          description: Demands that the IGP's routing takes against their constraints
          type: array
          items:
            type: object
            properties:
              index:
                type: integer
                minimum: -9007199254740991
                maximum: 9007199254740991
                description: Its position among the demands, from 0
              name:
                type: string
              from:
                type: string
              to:
                type: string
              bandwidth:
                type: number
              reason:
                type: object
                properties:
                  code:
                    type: string
                  message:
                    type: string
                required:
                  - code
                  - message
                additionalProperties: false
            required:
              - index
              - from
              - to
              - bandwidth
              - reason
            additionalProperties: false
        priority:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
          description: "The priority at which reserved utilisation is taken: the weakest
            in use"
        peakUtilizationPercent:
          type: number
        peakBeforePercent:
          type: number
        links:
          type: array
          items:
            $ref: "#/components/schemas/LinkLoad"
          description: The utilisation of every link whose bandwidth is known, fullest first
        overloaded:
          type: array
          items:
            $ref: "#/components/schemas/LinkLoad"
          description: The links above 100 % afterwards
        failedLinks:
          type: array
          items:
            type: string
        failedNodes:
          type: array
          items:
            type: string
        drained:
          type: object
          properties:
            nodes:
              type: array
              items:
                type: string
            links:
              type: array
              items:
                type: string
          required:
            - nodes
            - links
          additionalProperties: false
          description: What the changes drain, by id
        cutOff:
          type: array
          items:
            type: string
          description: Working routers that the changes part from the rest of the network
        demands:
          type: array
          items:
            type: object
            properties:
              index:
                type: integer
                minimum: -9007199254740991
                maximum: 9007199254740991
                description: Its position among the demands, from 0
              name:
                type: string
              from:
                type: string
              to:
                type: string
              bandwidth:
                type: number
              outcome:
                type: string
                enum:
                  - moved
                  - lost
                  - restored
              before:
                type: array
                items:
                  type: array
                  items:
                    type: string
                description: The links of each of its paths; for the IGP's traffic, one list of
                  all that it takes
              after:
                type: array
                items:
                  type: array
                  items:
                    type: string
              reason:
                description: Why it is lost, or has lost its protection
                type: object
                properties:
                  code:
                    type: string
                  message:
                    type: string
                required:
                  - code
                  - message
                additionalProperties: false
            required:
              - index
              - from
              - to
              - bandwidth
              - outcome
              - before
              - after
            additionalProperties: false
          description: Those that the changes affect
        unplaced:
          type: array
          items:
            type: object
            properties:
              index:
                type: integer
                minimum: -9007199254740991
                maximum: 9007199254740991
                description: Its position among the demands, from 0
              name:
                type: string
              from:
                type: string
              to:
                type: string
              bandwidth:
                type: number
              reason:
                type: object
                properties:
                  code:
                    type: string
                  message:
                    type: string
                required:
                  - code
                  - message
                additionalProperties: false
            required:
              - index
              - from
              - to
              - bandwidth
              - reason
            additionalProperties: false
          description: With no path before or after
        lsps:
          type: array
          items:
            type: object
            properties:
              id:
                type: string
              name:
                type: string
              from:
                type: string
              to:
                type: string
              bandwidth:
                type: number
              outcome:
                type: string
                enum:
                  - moved
                  - lost
                  - restored
              before:
                type: array
                items:
                  type: array
                  items:
                    type: string
                description: The links of each of its paths; for the IGP's traffic, one list of
                  all that it takes
              after:
                type: array
                items:
                  type: array
                  items:
                    type: string
              reason:
                description: Why it is lost, or has lost its protection
                type: object
                properties:
                  code:
                    type: string
                  message:
                    type: string
                required:
                  - code
                  - message
                additionalProperties: false
            required:
              - id
              - from
              - to
              - bandwidth
              - outcome
              - before
              - after
            additionalProperties: false
          description: Those that the changes affect
        sweep:
          $ref: "#/components/schemas/Sweep"
      required:
        - utilization
        - priority
        - peakUtilizationPercent
        - peakBeforePercent
        - links
        - overloaded
        - failedLinks
        - failedNodes
        - drained
        - cutOff
        - demands
        - unplaced
        - lsps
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
        format:
          description: What a file that is no capture was read as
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
    Srv6:
      type: object
      properties:
        locators:
          type: array
          items:
            $ref: "#/components/schemas/Locator"
        msd:
          $ref: "#/components/schemas/Srv6Depths"
      additionalProperties: false
    Srv6Depths:
      type: object
      properties:
        segmentsLeft:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        endPop:
          type: integer
          minimum: 0
          maximum: 9007199254740991
        encapsulation:
          description: The most SIDs that H.Encaps can add
          type: integer
          minimum: 0
          maximum: 9007199254740991
        endDecapsulation:
          type: integer
          minimum: 0
          maximum: 9007199254740991
      additionalProperties: false
      description: RFC 9352 section 4
    Sweep:
      type: object
      properties:
        scenarios:
          type: array
          items:
            $ref: "#/components/schemas/Scenario"
          description: "Worst first. Reserved: by lost bandwidth, routers cut off, peak
            and added overload. Simulated: by lost bandwidth plus added
            overload, routers cut off and raised peak"
        untried:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
          description: How many failures there was no time for
        links:
          type: array
          items:
            type: object
            properties:
              id:
                type: string
              label:
                type: string
              beforePercent:
                type: number
              worstPercent:
                type: number
              cause:
                description: Absent where no failure raises its load
                type: object
                properties:
                  kind:
                    type: string
                    enum:
                      - link
                      - node
                      - srlg
                  label:
                    type: string
                  fail:
                    description: Send it as `changes.fail` for the details
                    $ref: "#/components/schemas/Elements"
                required:
                  - kind
                  - label
                  - fail
                additionalProperties: false
            required:
              - id
              - label
              - beforePercent
              - worstPercent
            additionalProperties: false
          description: Each link's worst utilisation, highest first
        singlePointsOfFailure:
          type: array
          items:
            type: object
            properties:
              kind:
                type: string
                enum:
                  - link
                  - node
                  - srlg
              label:
                type: string
              fail:
                description: Send it as `changes.fail` for the details
                $ref: "#/components/schemas/Elements"
              cutOff:
                type: array
                items:
                  type: string
                description: The first 100 routers
            required:
              - kind
              - label
              - fail
              - cutOff
            additionalProperties: false
        sharedRisks:
          type: array
          items:
            type: object
            properties:
              id:
                type: string
              name:
                type: string
              from:
                type: string
              to:
                type: string
              bandwidth:
                type: number
              risks:
                type: array
                items:
                  type: object
                  properties:
                    kind:
                      type: string
                      enum:
                        - link
                        - node
                        - srlg
                    label:
                      type: string
                    fail:
                      description: Send it as `changes.fail` for the details
                      $ref: "#/components/schemas/Elements"
                  required:
                    - kind
                    - label
                    - fail
                  additionalProperties: false
            required:
              - id
              - from
              - to
              - bandwidth
              - risks
            additionalProperties: false
          description: Protected LSPs that one failure takes both paths of
      required:
        - scenarios
        - untried
        - links
        - singlePointsOfFailure
        - sharedRisks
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
    Trace:
      type: object
      properties:
        status:
          type: string
          enum:
            - delivered
            - leaves
            - dropped
            - loop
          description: The worst that happens on any branch
        topologyVersion:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        stale:
          type: boolean
        shares:
          type: object
          propertyNames:
            type: string
          additionalProperties:
            type: number
          description: By link id, its part of the traffic; above 1 where it is crossed
            twice
        ends:
          type: array
          items:
            type: object
            properties:
              node:
                type: string
              outcome:
                type: string
                enum:
                  - delivered
                  - leaves
                  - dropped
                  - loop
                description: "`leaves`: by an external route, or into an area that Cairn does
                  not see"
              share:
                type: number
                description: From 0 to 1
              reason:
                type: string
            required:
              - node
              - outcome
              - share
            additionalProperties: false
        branchCount:
          type: number
        branches:
          type: array
          items:
            type: object
            properties:
              nodes:
                type: array
                items:
                  type: string
              links:
                type: array
                items:
                  type: string
              share:
                type: number
                description: From 0 to 1
              outcome:
                type: string
                enum:
                  - delivered
                  - leaves
                  - dropped
                  - loop
                description: "`leaves`: by an external route, or into an area that Cairn does
                  not see"
            required:
              - nodes
              - links
              - share
              - outcome
            additionalProperties: false
          description: The first 256
      required:
        - status
        - topologyVersion
        - stale
        - shares
        - ends
        - branchCount
        - branches
      additionalProperties: false
    TraceQueryInput:
      type: object
      properties:
        from:
          type: string
          minLength: 1
          maxLength: 512
          description: A router
        to:
          type: string
          minLength: 1
          maxLength: 512
          description: A router or any address
        labels:
          description: Top first, as `from` reads it; IP takes over below the last
          maxItems: 64
          type: array
          items:
            type: integer
            minimum: 0
            maximum: 1048575
        algorithm:
          description: Follow this flexible algorithm's routes to `to`
          type: integer
          minimum: 0
          maximum: 255
        at:
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
          type: string
        changes:
          $ref: "#/components/schemas/ChangesInput"
      required:
        - from
        - to
      additionalProperties: false
    Type5RangeInput:
      type: object
      properties:
        prefix:
          type: string
        advertise:
          description: Default true
          type: boolean
        aggregate:
          description: Default true
          type: boolean
        routeTag:
          type: integer
          minimum: 0
          maximum: 4294967295
      required:
        - prefix
      additionalProperties: false
    Type7Lsa:
      type: object
      properties:
        prefix:
          type: string
        externalType:
          type: number
          enum:
            - 1
            - 2
        metric:
          type: integer
          minimum: -9007199254740991
          maximum: 9007199254740991
        forwardingAddress:
          type: string
        routeTag:
          type: integer
          minimum: 0
          maximum: 4294967295
        sources:
          type: array
          items:
            type: string
          description: The Type 5 routes that it stands for
      required:
        - prefix
        - externalType
        - metric
        - forwardingAddress
        - routeTag
        - sources
      additionalProperties: false
      description: Its P bit is always clear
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
          in: query
          name: at
          required: false
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
      responses:
        "200":
          description: The topology document, or the export that was asked for
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/BookedTopology"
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
              - overbooked-link
              - default-bandwidth
              - duplicate-subnet
              - definitions-clash
              - definition-unsupported
              - cut-off-by-algorithm
          in: query
          name: code
          required: false
        - schema:
            type: string
          in: query
          name: at
          required: false
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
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
          description: A page of findings, errors first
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
          in: query
          name: at
          required: false
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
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
          description: A page of nodes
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
          in: query
          name: at
          required: false
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: path
          name: id
          required: true
          example: Paris
      responses:
        "200":
          description: The node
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
            type: string
            minLength: 1
            maxLength: 512
          in: query
          name: adminGroup
          required: false
          description: A bit number, or a name from the inventory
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
              - "true"
              - "false"
          in: query
          name: booked
          required: false
          description: Whether it has any `bookedBandwidth`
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
          in: query
          name: at
          required: false
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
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
          description: A page of links
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/BookedLink"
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
      summary: One link, by id, by the address at its near end, or by its ends
      tags: *a1
      parameters:
        - schema:
            type: string
          in: query
          name: at
          required: false
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: path
          name: id
          required: true
          example: London-Paris
      responses:
        "200":
          description: The link, in the direction that was named
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/BookedLink"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/admin-groups:
    get:
      operationId: listAdminGroups
      summary: The admin groups that the inventory names
      tags: *a1
      responses:
        "200":
          description: Each name with its bit
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      type: object
                      properties:
                        bit:
                          type: integer
                          minimum: -9007199254740991
                          maximum: 9007199254740991
                        name:
                          type: string
                      required:
                        - bit
                        - name
                      additionalProperties: false
                required:
                  - items
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/nodes/{id}/routes:
    get:
      operationId: listRoutes
      summary: A router's route table, with all equal-cost next hops and their labels
      tags: &a2
        - Routing
      parameters:
        - schema:
            type: integer
            minimum: 0
            maximum: 255
          in: query
          name: algorithm
          required: false
          description: A flexible algorithm; default 0
        - schema:
            type: string
          in: query
          name: at
          required: false
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
        - schema:
            type: string
            maxLength: 8192
          in: query
          name: changes
          required: false
          description: What-if changes, as the JSON that `POST /v1/traces` takes
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: path
          name: id
          required: true
          example: Paris
      responses:
        "200":
          description: The router's routes
          content:
            application/json:
              schema:
                type: object
                properties:
                  topologyVersion:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                  stale:
                    type: boolean
                  routes:
                    type: array
                    items:
                      $ref: "#/components/schemas/Route"
                required:
                  - topologyVersion
                  - stale
                  - routes
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/traces:
    post:
      operationId: trace
      summary: Where traffic goes as the routers stand, by IP or under labels
      tags: *a2
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/TraceQueryInput"
            example:
              from: Lisbon
              to: Helsinki
      x-max-body-bytes: 1048576
      responses:
        "200":
          description: Every branch, and the share of each link
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Trace"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/algorithms/{algorithm}:
    get:
      operationId: getAlgorithm
      summary: The routers that take part in a flexible algorithm, and the links that
        it keeps
      tags:
        - Routing
      parameters:
        - schema:
            type: string
          in: query
          name: at
          required: false
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
        - schema:
            type: integer
            minimum: 128
            maximum: 255
          in: path
          name: algorithm
          required: true
          example: 128
      responses:
        "200":
          description: Its definition, routers and links
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/AlgorithmGraph"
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
            pattern: ^\D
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
          description: A page of LSAs, LSPs and NLRIs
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
  /v1/nssa-translations:
    post:
      operationId: translateIntoNssa
      summary: The Type 7 LSAs that an NSSA's translator would originate for Type 5
        ranges
      tags:
        - Topology
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/NssaTranslationRequestInput"
            example:
              area: 2
              ranges:
                - prefix: 10.0.0.0/8
      x-max-body-bytes: 1048576
      responses:
        "200":
          description: The translator, and the LSAs that it would originate
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/NssaTranslation"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/paths:
    post:
      operationId: computePath
      summary: The best path, k paths or pair under constraints; it books nothing
      tags: &a3
        - Paths
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PathQueryInput"
            example:
              from: Lisbon
              to: Helsinki
              bandwidth: 1G
              bounds:
                delayUs: 60000
      x-max-body-bytes: 1048576
      responses:
        "200":
          description: The paths, or the reason why there is none
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PathAnswer"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/paths/diverse:
    post:
      operationId: computeDiversePaths
      summary: One path for each request, so that no two share a link, router or risk
        group
      tags: *a3
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                requests:
                  minItems: 2
                  maxItems: 64
                  type: array
                  items:
                    $ref: "#/components/schemas/DiverseMemberInput"
                disjoint:
                  anyOf:
                    - type: string
                      enum:
                        - link
                        - node
                        - srlg
                    - minItems: 1
                      maxItems: 3
                      type: array
                      items:
                        type: string
                        enum:
                          - link
                          - node
                          - srlg
                  description: What no two paths may share; a list asks for all of it
                timeoutMs:
                  description: For hard searches; default 2000
                  type: integer
                  minimum: 1
                  maximum: 60000
                at:
                  description: 'Use the topology as it was at this time, or so long ago: "1h"'
                  type: string
                changes:
                  $ref: "#/components/schemas/ChangesInput"
              required:
                - requests
                - disjoint
              additionalProperties: false
            example:
              requests:
                - from: London
                  to: Vienna
                - from: Paris
                  to: Budapest
              disjoint: link
      x-max-body-bytes: 1048576
      responses:
        "200":
          description: A path for each request, or why there is no such set
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DiverseAnswer"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/paths/batch:
    post:
      operationId: computePaths
      summary: Many requests on one snapshot
      tags: *a3
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                requests:
                  maxItems: 1000
                  type: array
                  items:
                    $ref: "#/components/schemas/PathRequestInput"
                at:
                  description: 'Use the topology as it was at this time, or so long ago: "1h"'
                  type: string
                changes:
                  $ref: "#/components/schemas/ChangesInput"
              required:
                - requests
              additionalProperties: false
            example:
              requests: &a5
                - from: Lisbon
                  to: Helsinki
                  bandwidth: 2G
                - from: London
                  to: Vienna
                  bandwidth: 5G
      x-max-body-bytes: 1048576
      responses:
        "200":
          description: An answer or a refusal for each request
          content:
            application/json:
              schema:
                type: object
                properties:
                  answers:
                    type: array
                    items:
                      anyOf:
                        - $ref: "#/components/schemas/PathAnswer"
                        - type: object
                          properties:
                            status:
                              type: string
                              enum:
                                - error
                            problem:
                              $ref: "#/components/schemas/Problem"
                          required:
                            - status
                            - problem
                          additionalProperties: false
                    description: In the order of the requests
                required:
                  - answers
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/lsps:
    get:
      operationId: listLsps
      summary: The LSPs
      tags: &a4
        - LSPs
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: query
          name: search
          required: false
          description: Part of its name
        - schema:
            type: string
            enum:
              - up
              - degraded
              - down
          in: query
          name: state
          required: false
          description: "degraded: a protected LSP with one path only, or a less disjoint
            pair"
        - schema:
            type: string
            enum:
              - api
              - router
          in: query
          name: origin
          required: false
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
          description: Anywhere on a path
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: query
          name: link
          required: false
          description: On a path, in either direction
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
          description: A page of LSPs
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/Lsp"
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
    post:
      operationId: createLsp
      summary: "Book a path: 201 once it is on disk, 409 with the reason if there is
        none, 200 for a dry run"
      tags: *a4
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/NewLspInput"
            example:
              name: lisbon-oslo
              from: Lisbon
              to: Oslo
              bandwidth: 1G
      parameters:
        - schema:
            type: string
            enum:
              - "true"
              - "false"
          in: query
          name: dryRun
          required: false
          description: Show the outcome, and keep nothing
        - schema:
            type: string
            minLength: 1
            maxLength: 255
          in: header
          name: idempotency-key
          required: false
          description: For a day, a repeat with this key does nothing more
        - schema:
            type: string
            maxLength: 8192
          in: header
          name: if-match
          required: false
          description: "The ETag that the LSP must still have. To create, or for a batch:
            ETags that must all still hold"
      x-max-body-bytes: 1048576
      responses:
        "200":
          description: The LSP, and those that it preempted
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/LspOutcome"
        "201":
          description: The LSP, and those that it preempted
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/LspOutcome"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/lsps/batch:
    post:
      operationId: changeLsps
      summary: Delete, change and create, all or nothing
      tags: *a4
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/LspBatchInput"
            example:
              create: *a5
      parameters:
        - schema:
            type: string
            enum:
              - "true"
              - "false"
          in: query
          name: dryRun
          required: false
          description: Show the outcome, and keep nothing
        - schema:
            type: string
            minLength: 1
            maxLength: 255
          in: header
          name: idempotency-key
          required: false
          description: For a day, a repeat with this key does nothing more
        - schema:
            type: string
            maxLength: 8192
          in: header
          name: if-match
          required: false
          description: "The ETag that the LSP must still have. To create, or for a batch:
            ETags that must all still hold"
      x-max-body-bytes: 8388608
      responses:
        "200":
          description: The LSPs that were changed, created and preempted
          content:
            application/json:
              schema:
                type: object
                properties:
                  changed:
                    type: array
                    items:
                      $ref: "#/components/schemas/Lsp"
                  created:
                    type: array
                    items:
                      $ref: "#/components/schemas/Lsp"
                  preempted:
                    type: array
                    items:
                      $ref: "#/components/schemas/Lsp"
                    description: The weaker LSPs that had to make way, as they are now
                required:
                  - changed
                  - created
                  - preempted
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/lsps/{id}:
    get:
      operationId: getLsp
      summary: One LSP
      tags: *a4
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: path
          name: id
          required: true
          description: Its id or its name
          example: lisbon-oslo
      responses:
        "200":
          description: The LSP; its `ETag` serves for `If-Match`
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Lsp"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    patch:
      operationId: changeLsp
      summary: Change it, make-before-break; with no path for the change it stays as
        it was
      tags: *a4
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/LspPatchInput"
            example:
              bandwidth: 2G
      parameters:
        - schema:
            type: string
            enum:
              - "true"
              - "false"
          in: query
          name: dryRun
          required: false
          description: Show the outcome, and keep nothing
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: path
          name: id
          required: true
          description: Its id or its name
          example: lisbon-oslo
        - schema:
            type: string
            minLength: 1
            maxLength: 255
          in: header
          name: idempotency-key
          required: false
          description: For a day, a repeat with this key does nothing more
        - schema:
            type: string
            maxLength: 8192
          in: header
          name: if-match
          required: false
          description: "The ETag that the LSP must still have. To create, or for a batch:
            ETags that must all still hold"
      x-max-body-bytes: 1048576
      responses:
        "200":
          description: The LSP as it is now, and those that it preempted
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/LspOutcome"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      operationId: deleteLsp
      summary: Release it
      tags: *a4
      parameters:
        - schema:
            type: string
            enum:
              - "true"
              - "false"
          in: query
          name: dryRun
          required: false
          description: Show the outcome, and keep nothing
        - schema:
            type: string
            minLength: 1
            maxLength: 512
          in: path
          name: id
          required: true
          description: Its id or its name
          example: lisbon-oslo
        - schema:
            type: string
            minLength: 1
            maxLength: 255
          in: header
          name: idempotency-key
          required: false
          description: For a day, a repeat with this key does nothing more
        - schema:
            type: string
            maxLength: 8192
          in: header
          name: if-match
          required: false
          description: "The ETag that the LSP must still have. To create, or for a batch:
            ETags that must all still hold"
      responses:
        "204":
          description: It is deleted
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/lsps/{id}/history:
    get:
      operationId: listLspChanges
      summary: Its changes, newest first. A deleted LSP's are found by its id
      tags: *a4
      parameters:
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
          description: Its id or its name
          example: lisbon-oslo
      responses:
        "200":
          description: A page of changes
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/LspChange"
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
  /v1/lsps/reoptimize:
    post:
      operationId: reoptimizeLsps
      summary: Move each LSP whose best path is now clearly better than the one it has
      tags: *a4
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              properties:
                ids:
                  description: Or names; default all
                  maxItems: 1000
                  type: array
                  items:
                    type: string
                    maxLength: 255
                thresholdPercent:
                  description: "Default: lsps.thresholdPercent"
                  type: number
                  minimum: 0
                  maximum: 100
              additionalProperties: false
            example:
              thresholdPercent: 10
      x-max-body-bytes: 1048576
      responses:
        "200":
          description: The LSPs that were moved
          content:
            application/json:
              schema:
                type: object
                properties:
                  moved:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        name:
                          type: string
                      required:
                        - id
                        - name
                      additionalProperties: false
                required:
                  - moved
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/lsp-export:
    get:
      operationId: exportLsps
      summary: The LSPs that were made here; routers report their own again
      tags: *a4
      responses:
        "200":
          description: A document that the import reads
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/LspExport"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/lsp-import:
    post:
      operationId: importLsps
      summary: Add exported LSPs, all or nothing. One that finds no path is added as
        down
      tags: *a4
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/LspExportInput"
            example:
              format: 1
              lsps:
                - name: london-vienna
                  from: London
                  to: Vienna
                  bandwidth: 5G
                  routes: []
      x-max-body-bytes: 268435456
      responses:
        "200":
          description: How many LSPs were added, and how many of them are down
          content:
            application/json:
              schema:
                type: object
                properties:
                  imported:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                  down:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                required:
                  - imported
                  - down
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/maintenances:
    get:
      operationId: listMaintenances
      summary: The maintenance windows
      tags: &a6
        - Maintenance
      parameters:
        - schema:
            type: string
            enum:
              - scheduled
              - active
              - ended
          in: query
          name: state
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
            maxLength: 1024
          in: query
          name: cursor
          required: false
          description: The `next` of the page before
      responses:
        "200":
          description: A page of windows
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/Maintenance"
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
    post:
      operationId: createMaintenance
      summary: "Schedule a window: 201 once it is on disk, 200 for a dry run"
      tags: *a6
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/NewMaintenanceInput"
            example:
              name: fibre-splice
              links:
                - London-Paris
              start: 2036-03-01T02:00:00Z
              end: 2036-03-01T04:00:00Z
      parameters:
        - schema:
            type: string
            enum:
              - "true"
              - "false"
          in: query
          name: dryRun
          required: false
          description: Show the impact, and keep nothing
      x-max-body-bytes: 1048576
      responses:
        "200":
          description: The window, and its impact
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/MaintenanceOutcome"
        "201":
          description: The window, and its impact
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/MaintenanceOutcome"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/maintenances/{id}:
    get:
      operationId: getMaintenance
      summary: One window
      tags: *a6
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 255
          in: path
          name: id
          required: true
          description: Its id or its name
          example: fibre-splice
      responses:
        "200":
          description: The window
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Maintenance"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    patch:
      operationId: changeMaintenance
      summary: Move, extend or end it, or change what it covers
      tags: *a6
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/MaintenancePatchInput"
            example:
              nodes:
                - Oslo
      parameters:
        - schema:
            type: string
            enum:
              - "true"
              - "false"
          in: query
          name: dryRun
          required: false
          description: Show the impact, and keep nothing
        - schema:
            type: string
            minLength: 1
            maxLength: 255
          in: path
          name: id
          required: true
          description: Its id or its name
          example: fibre-splice
      x-max-body-bytes: 1048576
      responses:
        "200":
          description: The window as it is now, and its impact
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/MaintenanceOutcome"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      operationId: deleteMaintenance
      summary: Cancel it
      tags: *a6
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 255
          in: path
          name: id
          required: true
          description: Its id or its name
          example: fibre-splice
      responses:
        "204":
          description: It is deleted
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/maintenances/{id}/impact:
    get:
      operationId: getMaintenanceImpact
      summary: Who would move, who has nowhere to go, and what it cuts off together
        with other windows
      tags: *a6
      parameters:
        - schema:
            type: string
            minLength: 1
            maxLength: 255
          in: path
          name: id
          required: true
          description: Its id or its name
          example: fibre-splice
      responses:
        "200":
          description: Its impact on today's network and LSPs
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/MaintenanceImpact"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/optimizations/{id}/apply:
    post:
      operationId: applyOptimization
      summary: Make the planned moves or book the planned policies, all or nothing;
        409 if the network or one of the LSPs has changed since
      tags: &a9
        - Planning
      parameters:
        - schema:
            type: string
          in: query
          name: install
          required: false
          description: Put the policies on their head ends over PCEP
        - schema:
            type: integer
            minimum: 1
            maximum: 4294967295
          in: query
          name: color
          required: false
          description: Of the policies
        - schema:
            type: string
            maxLength: 64
          in: path
          name: id
          required: true
      responses:
        "200":
          description: How many LSPs were moved, or policies booked
          content:
            application/json:
              schema:
                type: object
                properties:
                  moved:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                  booked:
                    type: integer
                    minimum: -9007199254740991
                    maximum: 9007199254740991
                required:
                  - moved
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
      tags: &a7
        - History
      parameters:
        - schema:
            type: string
          in: query
          name: since
          required: false
          description: 'Such as "2026-03-01T14:30:00Z", or an age: "1h"'
        - schema:
            type: string
          in: query
          name: until
          required: false
          description: 'Such as "2026-03-01T14:30:00Z", or an age: "1h"'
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
          description: A page of times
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
      tags: *a7
      parameters:
        - schema:
            type: string
          in: query
          name: since
          required: true
          description: 'Such as "2026-03-01T14:30:00Z", or an age: "1h"'
          example: 1s
        - schema:
            type: string
          in: query
          name: until
          required: false
          description: Default now
      responses:
        "200":
          description: The nodes and links that differ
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
      tags: *a7
      parameters:
        - schema:
            type: string
          in: query
          name: since
          required: false
          description: 'Such as "2026-03-01T14:30:00Z", or an age: "1h"'
        - schema:
            type: string
          in: query
          name: until
          required: false
          description: 'Such as "2026-03-01T14:30:00Z", or an age: "1h"'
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
          example: London-Paris
      responses:
        "200":
          description: A page of versions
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
      tags: &a8
        - Service
      security: []
      responses:
        "200":
          description: It is alive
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
      tags: *a8
      security: []
      responses:
        "200":
          description: It is ready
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
      tags: *a8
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
          description: A page of sources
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
      tags: *a8
      responses:
        "200":
          description: Prometheus's text format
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
          description: Server-sent events, for as long as the client stays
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
  /v1/optimizations:
    post:
      operationId: startOptimization
      summary: Place demands, or plan LSP moves, SR policies or IGP metrics, so that
        the peak utilisation is least
      tags: *a9
      description: A text/csv body stands for `{ demands }`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/OptimizationRequestInput"
            example:
              demands: *a5
              timeoutMs: 2000
      x-max-body-bytes: 33554432
      responses:
        "202":
          description: The job, queued or running; `Location` has its address
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    get:
      operationId: listOptimizations
      summary: The jobs that this process still knows, without their results
      tags: *a9
      parameters:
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
          description: A page of jobs
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/Job"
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
  /v1/optimizations/{id}:
    get:
      operationId: getOptimization
      summary: Its progress, and once it is done its result
      tags: *a9
      parameters:
        - schema:
            type: string
            maxLength: 64
          in: path
          name: id
          required: true
      responses:
        "200":
          description: The job, with its result once it is done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Optimization"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      operationId: cancelOptimization
      summary: Cancel it; one that has ended stays as it is
      tags: *a9
      parameters:
        - schema:
            type: string
            maxLength: 64
          in: path
          name: id
          required: true
      responses:
        "200":
          description: The job as it is now
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/simulations:
    post:
      operationId: startSimulation
      summary: Try changes, or every single failure, on a copy of the network
      tags: *a9
      description: A text/csv body stands for `{ demands }`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/SimulationRequestInput"
            example:
              demands: *a5
              changes:
                fail:
                  links:
                    - London-Paris
      x-max-body-bytes: 33554432
      responses:
        "202":
          description: The job, queued or running; `Location` has its address
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    get:
      operationId: listSimulations
      summary: The jobs that this process still knows, without their results
      tags: *a9
      parameters:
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
          description: A page of jobs
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/Job"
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
  /v1/simulations/{id}:
    get:
      operationId: getSimulation
      summary: Its progress, and once it is done its result
      tags: *a9
      parameters:
        - schema:
            type: string
            maxLength: 64
          in: path
          name: id
          required: true
      responses:
        "200":
          description: The job, with its result once it is done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Simulation"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      operationId: cancelSimulation
      summary: Cancel it; one that has ended stays as it is
      tags: *a9
      parameters:
        - schema:
            type: string
            maxLength: 64
          in: path
          name: id
          required: true
      responses:
        "200":
          description: The job as it is now
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/estimates:
    post:
      operationId: startEstimate
      summary: Estimate demands that explain the links' measured loads
      tags: *a9
      description: A text/csv body stands for `{ demands }`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/EstimateRequestInput"
            example:
              endpoints:
                - Lisbon
                - London
                - Vienna
              timeoutMs: 2000
      x-max-body-bytes: 33554432
      responses:
        "202":
          description: The job, queued or running; `Location` has its address
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    get:
      operationId: listEstimates
      summary: The jobs that this process still knows, without their results
      tags: *a9
      parameters:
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
          description: A page of jobs
          content:
            application/json:
              schema:
                type: object
                properties:
                  items:
                    type: array
                    items:
                      $ref: "#/components/schemas/Job"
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
  /v1/estimates/{id}:
    get:
      operationId: getEstimate
      summary: Its progress, and once it is done its result
      tags: *a9
      parameters:
        - schema:
            type: string
            maxLength: 64
          in: path
          name: id
          required: true
      responses:
        "200":
          description: The job, with its result once it is done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Estimate"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      operationId: cancelEstimate
      summary: Cancel it; one that has ended stays as it is
      tags: *a9
      parameters:
        - schema:
            type: string
            maxLength: 64
          in: path
          name: id
          required: true
      responses:
        "200":
          description: The job as it is now
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/demands/parse:
    post:
      operationId: parseDemands
      summary: Read a file of demands (CSV, XLSX, JSON, SNDlib or REPETITA), and check
        its names against the topology
      tags: *a9
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: |
              from,to,bandwidth
              Lisbon,Helsinki,2G
      parameters:
        - schema:
            type: string
          in: query
          name: at
          required: false
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
      x-max-body-bytes: 33554432
      responses:
        "200":
          description: The demands, as a job takes them
          content:
            application/json:
              schema:
                type: object
                properties:
                  demands:
                    maxItems: 100000
                    type: array
                    items:
                      $ref: "#/components/schemas/Demand"
                  warnings:
                    description: What was assumed
                    type: array
                    items:
                      type: string
                required:
                  - demands
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/loads/parse:
    post:
      operationId: parseLoads
      summary: Read a table of measured link loads (CSV or XLSX), and find its links
        in the topology
      tags: *a9
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: |
              from,to,load
              London,Manchester,40G
      parameters:
        - schema:
            type: string
          in: query
          name: at
          required: false
          description: 'Use the topology as it was at this time, or so long ago: "1h"'
      x-max-body-bytes: 33554432
      responses:
        "200":
          description: The loads, as a job takes them
          content:
            application/json:
              schema:
                type: object
                properties:
                  loads:
                    maxItems: 100000
                    type: array
                    items:
                      $ref: "#/components/schemas/MeasuredLoad"
                  warnings:
                    description: What was assumed
                    type: array
                    items:
                      type: string
                required:
                  - loads
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/previews:
    post:
      operationId: previewFile
      summary: The topology in any file that --load reads; the live database is not
        touched
      tags:
        - Topology
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: |
              from,to,capacity,cost
              London,Paris,100G,10
              Paris,Lyon,10G,20
      x-max-body-bytes: 67108864
      responses:
        "200":
          description: The file's topology, and what it left in doubt
          content:
            application/json:
              schema:
                type: object
                properties:
                  topology:
                    $ref: "#/components/schemas/Topology"
                  format:
                    type: string
                    description: What the file was read as
                  warnings:
                    type: array
                    items:
                      type: string
                required:
                  - topology
                  - format
                  - warnings
                additionalProperties: false
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /v1/previews/paths:
    post:
      operationId: computePathInFile
      summary: A path request on the topology in a file; nothing is kept
      tags:
        - Paths
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
            example: |
              from,to,capacity,cost
              London,Paris,100G,10
              Paris,Lyon,10G,20
      parameters:
        - schema:
            type: string
          in: query
          name: request
          required: true
          description: A path request, as JSON
          example: '{"from":"London","to":"Lyon"}'
      x-max-body-bytes: 67108864
      responses:
        "200":
          description: The paths, or the reason why there is none
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/PathAnswer"
        default:
          description: A refusal
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
servers:
  - url: /
security:
  - token: []
  - {}
tags:
  - name: Topology
    description: The TE database, and what it was made from
  - name: Paths
    description: Constrained paths; nothing is booked
  - name: Routing
    description: What the routers themselves compute
  - name: LSPs
    description: Paths that hold bandwidth, and are kept and repaired
  - name: Maintenance
    description: Times during which paths keep away from routers, links or SRLGs
  - name: Planning
    description: Jobs that place demands and try failures, on a copy of the network
  - name: History
    description: The topology as it was
  - name: Service
    description: Health, sources, metrics and events
