//! Searches of graphs that are given as lists of successors. None recurses.

/// The strongly connected components of a graph.
pub(crate) struct Components {
    /// The vertices of each component. A component comes after all that it leads to.
    pub(crate) members: Vec<Vec<usize>>,
    /// The component of each vertex.
    pub(crate) of: Vec<usize>,
    cyclic: Vec<bool>,
}

impl Components {
    /// Tarjan's algorithm.
    pub(crate) fn new(successors: &[Vec<usize>]) -> Self {
        const UNSEEN: usize = usize::MAX;
        let mut components = Self { members: Vec::new(), of: vec![UNSEEN; successors.len()], cyclic: Vec::new() };
        let mut lowest = vec![UNSEEN; successors.len()];
        let mut open = Vec::new();
        // A vertex, its height in `open`, and the number of its successors already tried.
        let mut path: Vec<(usize, usize, usize)> = Vec::new();
        for root in 0..successors.len() {
            if lowest[root] == UNSEEN {
                path.push((root, 0, 0));
            }
            while let Some((vertex, height, tried)) = path.pop() {
                if lowest[vertex] == UNSEEN {
                    lowest[vertex] = height;
                    open.push(vertex);
                }
                match successors[vertex].get(tried) {
                    Some(&next) if lowest[next] == UNSEEN => {
                        path.extend([(vertex, height, tried), (next, open.len(), 0)])
                    }
                    Some(&next) => {
                        if components.of[next] == UNSEEN {
                            lowest[vertex] = lowest[vertex].min(lowest[next]);
                        }
                        path.push((vertex, height, tried + 1));
                    }
                    None if lowest[vertex] == height => {
                        let members = open.split_off(height);
                        members.iter().for_each(|&member| components.of[member] = components.members.len());
                        components.cyclic.push(members.len() > 1 || successors[vertex].contains(&vertex));
                        components.members.push(members);
                    }
                    None => {}
                }
            }
        }
        components
    }

    /// Whether a vertex leads back to itself.
    pub(crate) fn is_on_cycle(&self, vertex: usize) -> bool {
        self.cyclic[self.of[vertex]]
    }

    /// Whether the two vertices lie on one cycle.
    pub(crate) fn share_cycle(&self, first: usize, second: usize) -> bool {
        self.of[first] == self.of[second] && self.is_on_cycle(first)
    }
}

/// For each vertex, whether it is one of `roots` or they lead to it.
pub(crate) fn reachable(successors: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut reached = vec![false; successors.len()];
    let mut pending: Vec<usize> = roots.into_iter().collect();
    while let Some(vertex) = pending.pop() {
        if !std::mem::replace(&mut reached[vertex], true) {
            pending.extend(&successors[vertex]);
        }
    }
    reached
}

/// Which of `count` facts follow from `clauses`, each a conclusion and its premises.
pub(crate) fn derivable(count: usize, clauses: impl IntoIterator<Item = (usize, Vec<usize>)>) -> Vec<bool> {
    let mut waiting = vec![Vec::new(); count];
    let mut unmet = Vec::new();
    let mut pending = Vec::new();
    for (conclusion, premises) in clauses {
        premises.iter().for_each(|&premise| waiting[premise].push(unmet.len()));
        unmet.push((conclusion, premises.len()));
        pending.extend(premises.is_empty().then_some(conclusion));
    }
    let mut derived = vec![false; count];
    while let Some(fact) = pending.pop() {
        if !std::mem::replace(&mut derived[fact], true) {
            for &clause in &waiting[fact] {
                unmet[clause].1 -= 1;
                pending.extend((unmet[clause].1 == 0).then_some(unmet[clause].0));
            }
        }
    }
    derived
}

/// Numbers distinct values in the order that they are first seen.
pub(crate) struct Interner<T> {
    pub(crate) values: Vec<T>,
    numbers: std::collections::HashMap<T, usize>,
}

impl<T: Clone + Eq + std::hash::Hash> Interner<T> {
    pub(crate) fn new() -> Self {
        Self { values: Vec::new(), numbers: std::collections::HashMap::new() }
    }

    pub(crate) fn extend(&mut self, values: impl IntoIterator<Item = T>) {
        for value in values {
            self.intern(value);
        }
    }

    pub(crate) fn intern(&mut self, value: T) -> usize {
        let next = self.values.len();
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            next
        })
    }
}
