import fc from 'fast-check';
import { type Listing, Roster } from '../../src/okhttp3/internal/connection/Roster';

interface Member {
  id: number;
  listing: Listing<Member> | null;
}

const membersUpTo = (count: number): Member[] => Array.from({ length: count }, (_, id) => ({ id, listing: null }));

describe('Roster', () => {
  test('behaves as a Set does, beside another roster', () => {
    const step = fc.tuple(fc.nat(5), fc.nat(1), fc.boolean());
    fc.assert(
      fc.property(fc.array(step, { maxLength: 60 }), (steps) => {
        const members = membersUpTo(6);
        const rosters = [new Roster<Member>(), new Roster<Member>()];
        const sets = [new Set<Member>(), new Set<Member>()];
        for (const [id, which, add] of steps) {
          const [member, roster, set] = [members[id], rosters[which], sets[which]];
          if (!add) {
            expect(roster.delete(member)).toBe(set.delete(member));
          } else if (!sets.some((it) => it.has(member))) {
            roster.add(member);
            set.add(member);
          }
          expect([roster.size, roster.has(member)]).toEqual([set.size, set.has(member)]);
          expect(rosters.map((it) => Array.from(it, ({ id }) => id))).toEqual(
            sets.map((it) => Array.from(it, ({ id }) => id)),
          );
        }
      }),
    );
  });

  test('lets members leave while it is iterated', () => {
    const roster = new Roster<Member>();
    for (const member of membersUpTo(3)) roster.add(member);
    const deleted = [];
    for (const member of roster) deleted.push(roster.delete(member));
    expect([deleted, roster.size, [...roster]]).toEqual([[true, true, true], 0, []]);
  });
});
