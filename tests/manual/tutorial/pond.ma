% Stands for what the reader paints. The text of the page follows.
[pond]
initialRange : (12,10)..(16,30) 100
