// Disjoint association groups (RFC 8800). Members are ranked, and each keeps off the paths of those before it.
import type { LspService } from '../../lsps/service.js';
import type { Path } from '../../paths/answer.js';
import type { PathRequest } from '../../paths/request.js';
import type { PathService } from '../../paths/service.js';
import type { Snapshot } from '../../ted/snapshot.js';
import { PcepError } from '../codec/errors.js';
import { DISJOINT_ASSOCIATION, type Diversity, type PcepObject } from '../codec/objects.js';
import { areDiverse, crosses, diversePaths, excluding, isDiverse, risksOf } from '../requests/diversity.js';
import { search } from '../requests/search.js';
import type { Exclusions } from '../requests/xro.js';
import { associationKey } from './reports.js';
import { destinationAt } from '../requests/addresses.js';

const MAX_GROUP_MEMBERS = 8;

type Association = PcepObject<'association'>;

interface Member {
  /** Its LSP's name. */
  name: string;
  group: string;
  configuration: Diversity;
  /** Its path is not ours to move for the others' sake: it is not delegated, or it has the P flag. */
  isFixed: boolean;
  request: PathRequest;
  /** What it leaves free for a later member that would otherwise be trapped. */
  yielded?: Exclusions;
  /** It has had a path that is as diverse as asked. */
  hasJoined?: boolean;
  /** Has its LSP's request worked out again. */
  revisit(): void;
}

const SHARED_FLAGS = ['link', 'node', 'srlg', 'strict'] as const;

export class DisjointGroups {
  private readonly members = new Map<string, Member>();
  private readonly groups = new Map<string, Member[]>();

  constructor(
    private readonly lsps: LspService,
    private readonly paths: PathService,
  ) {}

  /** The one association among these, if the LSP may be in it. Throws what refuses it (sections 5.1 and 5.2). */
  admit(associations: Association[], name?: string): Association | undefined {
    const [association, second] = associations;
    const unknown = associations.find(({ type }) => type !== DISJOINT_ASSOCIATION);
    if (unknown) throw new PcepError('association-type-not-supported', `the association type ${unknown.type}`);
    if (second) throw new PcepError('cannot-join-association', 'an LSP can be in one disjoint association only');
    if (!association) return undefined;
    const { configuration } = association;
    if (!configuration) throw new PcepError('disjointness-configuration-missing', 'an association lacks its flags');
    const others = this.membersOf(association).filter((member) => member.name !== name);
    if (others.length >= MAX_GROUP_MEMBERS) {
      throw new PcepError('too-many-lsps-in-association', `an association has ${MAX_GROUP_MEMBERS} LSPs already`);
    }
    if (others[0] && SHARED_FLAGS.some((flag) => others[0]!.configuration[flag] !== configuration[flag])) {
      throw new PcepError('association-mismatch', "an association's LSPs differ in their flags");
    }
    return association;
  }

  /** Enters an LSP in an association that `admit` has let through, or in none. */
  place(
    association: Association | undefined,
    { name, request, delegated, revisit }: Pick<Member, 'name' | 'request' | 'revisit'> & { delegated: boolean },
  ): void {
    const known = this.members.get(name);
    const { configuration = {} } = association ?? {};
    const [group, isFixed] = [
      association && associationKey(association),
      !delegated || configuration.shortest === true,
    ];
    if (known && known.group === group && known.isFixed === isFixed)
      return void Object.assign(known, { request, revisit, configuration });
    this.leave(name);
    if (group === undefined) return;
    const member = { name, group, configuration, isFixed, request, revisit };
    this.members.set(name, member);
    this.groups.set(
      group,
      [...(this.groups.get(group) ?? []), member].sort((a, b) => Number(b.isFixed) - Number(a.isFixed)),
    );
    this.moved(name);
  }

  leave(name: string): void {
    const member = this.members.get(name);
    if (!member) return;
    const others = this.groups.get(member.group)!.filter((other) => other !== member);
    this.members.delete(name);
    if (others.length > 0) this.groups.set(member.group, others);
    else this.groups.delete(member.group);
    for (const other of others) this.unbind(other);
  }

  /** An LSP has a new path, which those after it must keep off. */
  moved(name: string): void {
    const member = this.members.get(name);
    const ranked = (member && this.groups.get(member.group)) ?? [];
    for (const later of ranked.slice(ranked.indexOf(member!) + 1)) later.revisit();
  }

  topologyChanged(): void {
    for (const member of this.members.values()) this.unbind(member);
  }

  /** What a path request in this association must, or had better, keep off. `name` is its own LSP, if it has one. */
  takenFrom(snapshot: Snapshot, association: Association, ends: string[], name?: string): Exclusions[] {
    const { configuration = {} } = association;
    const others = this.membersOf(association).filter((member) => member.name !== name);
    return configuration.shortest ? [] : this.risks(snapshot, others, configuration, ends);
  }

  /** The LSP's request, with what its association rules out. Without the T flag, that is as much as leaves it a path. */
  async constrain(snapshot: Snapshot, name: string, request: PathRequest): Promise<PathRequest> {
    const member = this.members.get(name);
    if (!member || member.isFixed) return request;
    const ranked = this.groups.get(member.group)!;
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
    const { configuration } = member;
    const wanted = apart(configuration);
    if (earlier.length === 0 || (await pathsFor(wanted)).length > 0) {
      member.hasJoined = true;
      return wanted;
    }

    const first = earlier[0]!;
    if (earlier.length === 1 && !first.isFixed && !first.yielded) {
      const [, own] = (await diversePaths(snapshot, [first.request, request], configuration, pathsFor)) ?? [];
      first.yielded = own && risksOf(snapshot, own, configuration, endsOf(snapshot, first.request));
      if (own) first.revisit();
    }
    // It stays where it is until the first has made way.
    if (first.yielded && this.pathsOf([first]).some((path) => crosses(snapshot, path, first.yielded!))) return request;
    if (configuration.strict) {
      // Section 5.6: a newcomer is refused, and keeps its path. A member that the network has cornered loses its own.
      if (member.hasJoined || (await pathsFor(request)).length === 0) return wanted;
      throw new PcepError('cannot-join-association', 'no path is as disjoint as a strict association asks');
    }
    return (await pathsFor(apart({ link: true }))).length > 0 ? apart({ link: true }) : request;
  }

  /** The kinds of diversity that were asked for and that the LSP's path has (section 5.2). */
  statusOf(snapshot: Snapshot, name: string): Diversity | undefined {
    const [member, path] = [this.members.get(name), this.lsps.byName(name)?.paths[0]];
    if (!member) return undefined;
    const others = this.pathsOf(this.groups.get(member.group)!.filter((other) => other !== member));
    const has = (kind: 'link' | 'node' | 'srlg'): boolean =>
      member.configuration[kind] === true &&
      path !== undefined &&
      others.every((other) => areDiverse(snapshot, other, path, { [kind]: true }));
    return { link: has('link'), node: has('node'), srlg: has('srlg'), shortest: member.configuration.shortest };
  }

  private unbind(member: Member): void {
    member.yielded = undefined;
    member.revisit();
  }

  private membersOf(association: Association): Member[] {
    return this.groups.get(associationKey(association)) ?? [];
  }

  private pathsOf(members: Member[]): Path[] {
    return members.flatMap(({ name }) => this.lsps.byName(name)?.paths[0] ?? []);
  }

  private risks(snapshot: Snapshot, members: Member[], diversity: Diversity, ends: string[]): Exclusions[] {
    return isDiverse(diversity) ? this.pathsOf(members).map((path) => risksOf(snapshot, path, diversity, ends)) : [];
  }
}

function endsOf(snapshot: Snapshot, { from, to }: PathRequest): string[] {
  return [from, destinationAt(snapshot, to)?.id ?? to];
}
