"""The steps of this paper. Each public function is a step, and its docstring the caption."""
