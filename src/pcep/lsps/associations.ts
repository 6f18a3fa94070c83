// Associations whose LSPs are kept apart: disjoint ones (RFC 8800) and path protection groups (RFC 8745). Members are
// ranked, and each keeps off the paths of those before it.
import type { LspService } from '../../lsps/service.js';
import type { Path } from '../../paths/answer.js';
import type { Bookings } from '../../paths/constraints.js';
import {
  excluding,
  type Exclusions,
  firstCrossing,
  firstShared,
  isDiverse,
  risksOf,
  united,
} from '../../paths/diverse/exclusions.js';
import type { PathRequest } from '../../paths/request.js';
import type { PathService } from '../../paths/service.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { associationKey } from '../codec/association.js';
import { PcepError } from '../codec/errors.js';
import { ASSOCIATION, type Diversity } from '../codec/objects.js';
import { destinationAt } from '../requests/addresses.js';
import { search, searchDiverse } from '../requests/search.js';
import { type Applicant, checkAdmission, diversityOf, isProtecting } from './membership.js';

export interface Candidate extends Applicant {
  /** Its LSP's name. */
  name: string;
  request: PathRequest;
  delegated: boolean;
  /** Has its LSP's request worked out again. */
  revisit(): void;
}

interface Member extends Candidate {
  /** What it leaves free for a later member that would otherwise be trapped. */
  yielded?: Exclusions;
  /** Those before it have been asked to make way, since the network last changed. */
  hasAskedForRoom?: boolean;
  /** It has had a path that is as diverse as asked. */
  hasJoined?: boolean;
}

/** Its path is not ours to move for the others' sake: it is not delegated, or it has the P flag. */
const isFixed = (member: Candidate): boolean => !member.delegated || diversityOf(member).shortest === true;
const rankOf = (member: Candidate): number => (isFixed(member) ? 0 : isProtecting(member) ? 2 : 1);

export class DisjointGroups {
  /** By LSP name: at most one for each type of association. */
  private readonly memberships = new Map<string, Member[]>();
  private readonly groups = new Map<string, Member[]>();

  constructor(
    private readonly lsps: LspService,
    private readonly paths: PathService,
  ) {}

  /** Enters an LSP in an association, in place of its other one of that type. Throws what refuses it. */
  join(candidate: Candidate): void {
    const { name, association } = candidate;
    checkAdmission(candidate, this.othersIn(candidate, name));
    const known = this.memberOf(name, association.type);
    const isInPlace = known && this.groupOf(candidate).includes(known) && rankOf(known) === rankOf(candidate);
    if (isInPlace) return void Object.assign(known, candidate);
    this.leave(name, association.type);
    const member = { ...candidate };
    this.memberships.set(name, [...(this.memberships.get(name) ?? []), member]);
    const ranked = [...this.groupOf(member), member].sort((a, b) => rankOf(a) - rankOf(b));
    this.groups.set(associationKey(association), ranked);
    this.moved(name);
  }

  /** Its association of this type, or all of them. */
  leave(name: string, type?: number): void {
    for (const member of this.memberships.get(name) ?? []) {
      if (type !== undefined && member.association.type !== type) continue;
      const others = this.othersIn(member, name);
      const remaining = this.memberships.get(name)!.filter((other) => other !== member);
      setOrDelete(this.memberships, name, remaining);
      setOrDelete(this.groups, associationKey(member.association), others);
      for (const other of others) this.unbind(other);
    }
  }

  /** An LSP has a new path, which those after it must keep off. */
  moved(name: string): void {
    for (const member of this.memberships.get(name) ?? []) {
      const ranked = this.groupOf(member);
      for (const later of ranked.slice(ranked.indexOf(member) + 1)) later.revisit();
    }
  }

  topologyChanged(): void {
    for (const members of this.groups.values()) for (const member of members) this.unbind(member);
  }

  /** What a path request in an association should keep off. `name` is its own LSP. Throws what refuses it. */
  takenFrom(snapshot: Snapshot, applicant: Applicant, ends: string[], name?: string): Exclusions[] {
    const [others, diversity] = [this.othersIn(applicant, name), diversityOf(applicant)];
    checkAdmission(applicant, others);
    return diversity.shortest ? [] : this.risks(snapshot, others, diversity, ends);
  }

  /** The LSP's request, with what its association rules out. Without the T flag, that is as much as leaves it a path. */
  async constrain(snapshot: Snapshot, name: string, type: number, request: PathRequest): Promise<PathRequest> {
    const member = this.memberOf(name, type);
    if (!member || isFixed(member)) return request;
    const ranked = this.groupOf(member);
    const earlier = ranked.slice(0, ranked.indexOf(member));
    const apart = (diversity: Diversity): PathRequest =>
      excluding(
        request,
        ...this.risks(snapshot, earlier, diversity, endsOf(snapshot, request)),
        ...(member.yielded ? [member.yielded] : []),
      );
    const bookings = this.lsps.bookings(this.lsps.byName(name)?.id);
    const pathsFor = async (asked: PathRequest) =>
      (await search(this.paths, snapshot, asked, { bookings }))?.paths ?? [];
    const configuration = diversityOf(member);
    const wanted = apart(configuration);
    if (earlier.length === 0 || (await pathsFor(wanted)).length > 0) {
      member.hasJoined = true;
      return wanted;
    }

    // It stays where it is while the others make way.
    const isInTheWay = (other: Member): boolean =>
      this.pathsOf([other]).some((path) => other.yielded && firstCrossing(snapshot, path, other.yielded));
    if (!earlier.some(isInTheWay) && !member.hasAskedForRoom) await this.makeRoom(snapshot, member, earlier, bookings);
    if (earlier.some(isInTheWay)) return request;
    if (configuration.strict) {
      // Section 5.6: a newcomer is refused, and keeps its path. A member that the network has cornered loses its own.
      if (member.hasJoined || (await pathsFor(request)).length === 0) return wanted;
      throw new PcepError('cannot-join-association', 'no path is as disjoint as a strict association asks');
    }
    const weaker = configuration.node && configuration.srlg ? [{ srlg: true }, { node: true }] : [];
    for (const diversity of [...weaker, { link: true }])
      if ((await pathsFor(apart(diversity))).length > 0) return apart(diversity);
    return request;
  }

  /** The kinds of diversity that were asked for and that the LSP's path has (section 5.2). */
  statusOf(snapshot: Snapshot, name: string): Diversity | undefined {
    const [member, path] = [this.memberOf(name, ASSOCIATION.disjoint), this.lsps.byName(name)?.paths[0]];
    if (!member) return undefined;
    const [others, configuration] = [this.pathsOf(this.othersIn(member, name)), diversityOf(member)];
    const has = (kind: 'link' | 'node' | 'srlg'): boolean =>
      configuration[kind] === true &&
      path !== undefined &&
      others.every((other) => !firstShared(snapshot, other, path, { [kind]: true }));
    return { link: has('link'), node: has('node'), srlg: has('srlg'), shortest: configuration.shortest };
  }

  /** Finds paths for the member and all before it that can move, and has each of those keep off the later ones'. */
  private async makeRoom(
    snapshot: Snapshot,
    member: Member,
    earlier: Member[],
    bookings: Bookings | undefined,
  ): Promise<void> {
    const [diversity, fixed, movable] = [
      diversityOf(member),
      earlier.filter(isFixed),
      earlier.filter((it) => !isFixed(it)),
    ];
    if (movable.length === 0) return;
    const requests = [...movable, member].map(({ request }) =>
      excluding(request, ...this.risks(snapshot, fixed, diversity, endsOf(snapshot, request))),
    );
    const answer = await searchDiverse(this.paths, snapshot, { requests, diversity }, { bookings });
    member.hasAskedForRoom = true;
    if (answer?.status !== 'found') return;
    movable.forEach((other, at) => {
      const later = answer.paths
        .slice(at + 1)
        .map((path) => risksOf(snapshot, path, diversity, endsOf(snapshot, other.request)));
      other.yielded = united(later);
      other.revisit();
    });
  }

  private unbind(member: Member): void {
    member.yielded = member.hasAskedForRoom = undefined;
    member.revisit();
  }

  private memberOf(name: string, type: number): Member | undefined {
    return this.memberships.get(name)?.find(({ association }) => association.type === type);
  }

  private groupOf({ association }: Applicant): Member[] {
    return this.groups.get(associationKey(association)) ?? [];
  }

  private othersIn(applicant: Applicant, name: string | undefined): Member[] {
    return this.groupOf(applicant).filter((member) => member.name !== name);
  }

  private pathsOf(members: Member[]): Path[] {
    return members.flatMap(({ name }) => this.lsps.byName(name)?.paths[0] ?? []);
  }

  private risks(snapshot: Snapshot, members: Member[], diversity: Diversity, ends: string[]): Exclusions[] {
    return isDiverse(diversity) ? this.pathsOf(members).map((path) => risksOf(snapshot, path, diversity, ends)) : [];
  }
}

function setOrDelete(map: Map<string, Member[]>, key: string, members: Member[]): void {
  if (members.length > 0) map.set(key, members);
  else map.delete(key);
}

function endsOf(snapshot: Snapshot, { from, to }: PathRequest): string[] {
  return [from, destinationAt(snapshot, to)?.id ?? to];
}
