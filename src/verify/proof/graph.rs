//! Paths and circles in a graph that is given by each node's successors.

fn reversed(graph: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut sources = vec![Vec::new(); graph.len()];
    for (from, targets) in graph.iter().enumerate() {
        for &to in targets {
            sources[to].push(from);
        }
    }
    sources
}

/// Gives `label` to all that `from` reaches through nodes without one.
fn flood(graph: &[Vec<usize>], from: usize, label: usize, labels: &mut [Option<usize>]) {
    let mut stack = vec![from];
    while let Some(node) = stack.pop() {
        if labels[node].is_none() {
            labels[node] = Some(label);
            stack.extend(&graph[node]);
        }
    }
}

/// Which nodes lie on a path from one of `starts`.
pub fn reached_from(graph: &[Vec<usize>], starts: &[usize]) -> Vec<bool> {
    let mut labels = vec![None; graph.len()];
    for &start in starts {
        flood(graph, start, 0, &mut labels);
    }
    labels.iter().map(Option::is_some).collect()
}

/// Which nodes have a path to one of `goals`.
pub fn leads_to(graph: &[Vec<usize>], goals: &[usize]) -> Vec<bool> {
    reached_from(&reversed(graph), goals)
}

/// The nodes in the order in which a depth-first search is done with them.
fn postorder(graph: &[Vec<usize>]) -> Vec<usize> {
    enum Event {
        Enter(usize),
        Leave(usize),
    }
    let mut order = Vec::new();
    let mut seen = vec![false; graph.len()];
    let mut stack: Vec<_> = (0..graph.len()).map(Event::Enter).collect();
    while let Some(event) = stack.pop() {
        match event {
            Event::Leave(node) => order.push(node),
            Event::Enter(node) if seen[node] => {}
            Event::Enter(node) => {
                seen[node] = true;
                stack.push(Event::Leave(node));
                stack.extend(graph[node].iter().copied().map(Event::Enter));
            }
        }
    }
    order
}

/// Kosaraju's strongly connected components, each named by one of its nodes. An arrow lies on a
/// circle exactly if both its ends are in one component.
pub fn components(graph: &[Vec<usize>]) -> Vec<usize> {
    let sources = reversed(graph);
    let mut labels = vec![None; graph.len()];
    for node in postorder(graph).into_iter().rev() {
        flood(&sources, node, node, &mut labels);
    }
    labels.into_iter().flatten().collect()
}

pub fn node_on_a_circle(graph: &[Vec<usize>]) -> Option<usize> {
    let component = components(graph);
    (0..graph.len()).find(|&node| graph[node].iter().any(|&to| component[to] == component[node]))
}
