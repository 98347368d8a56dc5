/toys:
  - { id: 1, name: Kite, price: 12, tags: [outdoor] }
  - { id: 2, name: Ball, price: 5, tags: [outdoor, sport] }
  - { id: 3, name: Puzzle, price: 9, tags: [] }
/orders:
  - { id: 1, toy_id: 1, status: open }
  - { id: 2, toy_id: 3, status: open }
