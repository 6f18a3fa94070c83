// The offers for a SID's prefix as plain data, from which `nextHops` alone gives what each router does.
import type { Offer } from '../../algorithms/forwarding.js';
import { addressBytes, formatPrefix, isIpv6 } from '../wire/address.js';
import type { OfferBook } from './offers.js';
import type { PrefixOffer } from './preference.js';

/** Above every rank of a route's type. */
const PER_BIT_OF_PREFIX = 2 ** 40;

const ipv6Lengths = new WeakMap<OfferBook, number[]>();

const plain = ({ scope, node, rank, metric, isOrigin, ignoredBy }: Offer): Offer => ({
  scope,
  node,
  rank,
  metric,
  isOrigin,
  ignoredBy,
});

/** RFC 2328 section 16.3: a router in the backbone also weighs the summaries of a transit area. */
function withTransitAreas({ plane: { scopes } }: OfferBook, offers: PrefixOffer[]): Offer[] {
  const shortcuts = offers.flatMap((offer) => {
    const { isTransit, instance } = scopes[offer.scope]!;
    const inBackbone = (other: Offer): boolean =>
      scopes[other.scope]!.isBackbone && scopes[other.scope]!.instance === instance;
    const rivals = isTransit && !offer.isOrigin ? offers.filter(inBackbone) : [];
    if (!rivals[0]) return [];
    const ignoredBy = scopes[rivals[0].scope]!.members.map((isMember) => 1 - isMember);
    return { ...offer, rank: Math.min(...rivals.map(({ rank }) => rank)), ignoredBy };
  });
  return [...offers, ...shortcuts].map(plain);
}

/** A label is bound to exactly its prefix. The routers that own the SID are its origins, however they came by the prefix. */
export function offersForLabel(book: OfferBook, prefix: string, owners: number[] = []): Offer[] {
  const isOwn = (offer: PrefixOffer): boolean => owners.includes(offer.node) && offer.prefix.kind !== 'inter-area';
  const offers = book.of(prefix).internal.map((offer) => (isOwn(offer) ? { ...offer, isOrigin: true } : offer));
  return withTransitAreas(book, offers);
}

/** An SRv6 SID is an address, so a summary or a default route carries it where its locator is not known. */
export function offersForLocator(book: OfferBook, locator: string, owners: number[]): Offer[] {
  if (!ipv6Lengths.has(book)) {
    const all = [...book.snapshot.prefixes].flatMap(({ prefixes }) => prefixes.map(({ prefix }) => prefix));
    ipv6Lengths.set(book, [...new Set([0, ...all.filter(isIpv6).map((prefix) => Number(prefix.split('/')[1]))])]);
  }
  const [address = '', own] = locator.split('/');
  const covering = ipv6Lengths
    .get(book)!
    .filter((length) => length < Number(own))
    .flatMap((length) =>
      offersForLabel(book, formatPrefix(addressBytes(address), length, 6)).map((offer) => ({
        ...offer,
        rank: offer.rank + (Number(own) - length) * PER_BIT_OF_PREFIX,
        isOrigin: false,
      })),
    );
  return [...offersForLabel(book, locator, owners), ...covering];
}
