//! All the trees of a word, with what they have in common held once.
//!
//! A forest is itself a grammar. Its terminals are the numbers of rules, and its words are the
//! leftmost derivations.

use std::collections::VecDeque;

use crate::algebra::{Count, Semiring};
use crate::grammar::{Grammar, Symbol};
use crate::{Budget, Result};

/// The index of a node's first family.
pub(super) type NodeId = u32;
pub(super) const NONE: u32 = u32::MAX;

/// One way to make a node: a derivation of one part, and then one of the other.
#[derive(Clone, Copy, Debug)]
struct Family {
    parts: [NodeId; 2],
    /// The node's next family.
    next: u32,
}

/// The first nodes stand for the rules. First families alone never lead round in a circle.
#[derive(Clone, Debug, Default)]
pub(super) struct Forest {
    families: Vec<Family>,
    /// For each variable, the node of its trees for the empty word, or `NONE`.
    pub empty: Vec<NodeId>,
    is_silent: Vec<bool>,
}

impl Forest {
    /// The rules, and the trees of the empty word. Silent variables are left out of derivations
    /// and hang from the node of their rule, where they are counted but not followed.
    pub fn of_empty_word(grammar: &Grammar, is_silent: &[bool]) -> Self {
        let rules = grammar.rules();
        let mut forest = Self {
            families: vec![Family { parts: [NONE; 2], next: NONE }; rules.len()],
            empty: vec![NONE; is_silent.len()],
            is_silent: is_silent.into(),
        };
        let mut uses = vec![Vec::new(); is_silent.len()];
        for (number, rule) in rules.iter().enumerate() {
            rule.variables().for_each(|used| uses[used].push(number));
        }
        // A rule is taken once its whole body has vanished, so the lowest tree comes first.
        let mut missing: Vec<usize> = rules.iter().map(|rule| rule.body.len()).collect();
        let mut ready: VecDeque<usize> = (0..rules.len()).filter(|&at| missing[at] == 0).collect();
        while let Some(number) = ready.pop_front() {
            let rule = &rules[number];
            let heard = rule.variables().filter(|&used| !is_silent[used]);
            let parts = [forest.with_empty(number as NodeId, heard), NONE];
            if forest.empty[rule.head] != NONE {
                forest.add_family(forest.empty[rule.head], parts);
                continue;
            }
            forest.empty[rule.head] = forest.add_node(parts);
            for &user in &uses[rule.head] {
                missing[user] -= 1;
                ready.extend((missing[user] == 0).then_some(user));
            }
        }
        for (number, rule) in rules.iter().enumerate() {
            let silent = rule.variables().filter(|&used| is_silent[used]);
            forest.families[number].parts[0] = forest.with_empty(NONE, silent);
        }
        forest
    }

    fn with_empty(&mut self, node: NodeId, variables: impl Iterator<Item = usize>) -> NodeId {
        variables.fold(node, |node, variable| self.add_node([node, self.empty[variable]]))
    }

    #[inline]
    pub fn add_node(&mut self, parts: [NodeId; 2]) -> NodeId {
        self.families.push(Family { parts, next: NONE });
        self.families.len() as NodeId - 1
    }

    #[inline]
    pub fn add_family(&mut self, node: NodeId, parts: [NodeId; 2]) {
        let added = self.families.len() as u32;
        let next = std::mem::replace(&mut self.families[node as usize].next, added);
        self.families.push(Family { parts, next });
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.families[..])
    }

    fn next_family(&self, family: u32) -> Option<u32> {
        Some(self.families[family as usize].next).filter(|&next| next != NONE)
    }

    fn families_of(&self, node: NodeId) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(node), |&family| self.next_family(family))
    }

    fn parts(&self, family: u32) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        self.families[family as usize].parts.into_iter().filter(|&part| part != NONE)
    }

    /// The nodes under `root` by the first `most` families of each, every one after its parts.
    /// There is no such order if they form a circle.
    fn bottom_up(&self, root: NodeId, most: usize) -> Option<Vec<NodeId>> {
        let mut is_entered = vec![false; self.families.len()];
        let mut is_left = is_entered.clone();
        let (mut order, mut waiting) = (Vec::new(), vec![(root, false)]);
        while let Some((node, is_leaving)) = waiting.pop() {
            if is_leaving {
                is_left[node as usize] = true;
                order.push(node);
            } else if !std::mem::replace(&mut is_entered[node as usize], true) {
                waiting.push((node, true));
                let parts = self.families_of(node).take(most).flat_map(|at| self.parts(at));
                waiting.extend(parts.filter(|&part| !is_left[part as usize]).map(|at| (at, false)));
            } else if !is_left[node as usize] {
                return None;
            }
        }
        Some(order)
    }

    /// The steps of the first derivation, which empty rules can make too many to follow.
    pub fn steps(&self, root: NodeId, grammar: &Grammar) -> u64 {
        let mut steps = vec![0; self.families.len()];
        for node in self.bottom_up(root, 1).expect("first families form no circle") {
            let own = u64::from((node as usize) < grammar.rules().len());
            let below = self.parts(node).map(|part| steps[part as usize]);
            steps[node as usize] = below.fold(own, u64::saturating_add);
        }
        steps[root as usize]
    }

    /// The number of trees, or `None` if there is no end to them.
    pub fn count(&self, root: NodeId, budget: Budget) -> Result<Option<Count>> {
        let Some(order) = self.bottom_up(root, usize::MAX) else { return Ok(None) };
        let mut places = vec![0_u32; self.families.len()];
        let (mut counts, mut bytes) = (Vec::<Count>::with_capacity(order.len()), 0);
        for node in order {
            let mut sum = Count::zero();
            for family in self.families_of(node) {
                let factors =
                    self.parts(family).map(|part| &counts[places[part as usize] as usize]);
                sum.0 += factors.fold(Count::one(), |product, factor| product.times(factor)).0;
            }
            // Empty rules can square the count again and again.
            let digits = sum.0.bits() as usize / 8;
            bytes += digits;
            budget.check_size(0, bytes.max(digits.saturating_mul(1024)))?;
            places[node as usize] = counts.len() as u32;
            counts.push(sum);
        }
        Ok(counts.pop())
    }

    /// The rules of a leftmost derivation. It takes the families in `choices` wherever a node has
    /// several, and after those the first, which it adds to them.
    pub fn derivation<'a>(
        &'a self,
        root: NodeId,
        grammar: &'a Grammar,
        choices: &'a mut Vec<u32>,
    ) -> impl Iterator<Item = usize> + 'a {
        let (mut nodes, mut chosen) = (vec![root], 0);
        let mut variables = vec![Grammar::START];
        std::iter::from_fn(move || {
            let variable = variables.pop()?;
            nodes.extend(self.is_silent[variable].then_some(self.empty[variable]));
            loop {
                let mut family = nodes.pop()?;
                if let Some(rule) = grammar.rules().get(family as usize) {
                    variables.extend(rule.body.iter().rev().copied().filter_map(Symbol::variable));
                    return Some(family as usize);
                }
                if self.next_family(family).is_some() {
                    choices.extend((chosen == choices.len()).then_some(family));
                    family = choices[chosen];
                    chosen += 1;
                }
                nodes.extend(self.parts(family).rev());
            }
        })
    }

    /// Turns the choices of one derivation into those of the next, if there is one.
    pub fn choose_next(&self, choices: &mut Vec<u32>) -> bool {
        while let Some(last) = choices.pop() {
            if let Some(next) = self.next_family(last) {
                choices.push(next);
                return true;
            }
        }
        false
    }
}
