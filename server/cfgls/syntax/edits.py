"""A change to rules as edits of the text, which touch those rules alone and keep every comment."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from cfgls.grammar.rules import Change
from cfgls.grammar.symbols import Alternative
from cfgls.syntax.document import Document
from cfgls.syntax.locate import Located, block_at, statements_of
from cfgls.syntax.style import Comment, Style
from cfgls.syntax.text.lines import NEWLINE, Edit, Span
from cfgls.syntax.tokens import FRAME, JOINT

Rules = list[tuple[str, Sequence[Alternative]]]


def edits_for(style: Style, change: Change) -> list[Edit]:
    followers: dict[str, Rules] = {name: [] for name in change.rules if name not in change.sources}
    for name, source in change.sources.items():
        followers.setdefault(source, []).append((name, change.rules[name]))
    newline = style.document.lines.newline
    edits = [
        edit._replace(text=NEWLINE.sub(newline, edit.text))
        for name, new_rules in followers.items()
        for edit in _Rewriter(style, name, change.sources).edits(change.rules.get(name), new_rules)
    ]
    edits = sorted([*edits, *_list_edits(style.document, change)])
    # Two deletions may both claim the line break between them.
    for index in range(1, len(edits)):
        if edits[index].start < edits[index - 1].end:
            edits[index] = edits[index]._replace(start=edits[index - 1].end)
    return edits


def _list_edits(document: Document, change: Change) -> Iterator[Edit]:
    """A list of all the rules' names, above the rules, stays one."""
    for block, names in document.strays.listed.items():
        # One name alone is the start symbol's.
        if len(names) < 2 or len(names) * 2 <= len(document.homes):
            continue
        gaps = [block.text[left.end : right.start] for (_, left), (_, right) in pairwise(names)]
        kept = [name for name, _ in names if change.rules.get(name, True)]
        if all(gap.strip() in ("", ",") for gap in gaps) and (change.sources or len(kept) < len(names)):
            span = Span(names[0][1].start, names[-1][1].end).shifted(document.offset(block))
            yield Edit(*span, gaps[0].join([*kept, *change.sources]))


def pin_edit(document: Document, pins: str) -> Edit:
    """A `cfgls:` comment at the top of the file, in the file's own kind of comment."""
    start = int(document.text.startswith("\ufeff"))
    lines = document.lines
    # A shebang or an editor's mode line must stay first.
    if lines.line(0).startswith("#!") or "-*-" in lines.line(0):
        start = lines.start_of(1)
    return comment_above(document, start, pins)


def removal(style: Style, statement: Located) -> Edit:
    """Of one statement, but for its comments."""
    rewriter = _Rewriter(style, statement.name, {})
    return rewriter.deletion(statement, rewriter.comments(statement), False)


def comment_above(document: Document, offset: int, settings: str) -> Edit:
    """A `cfgls:` comment on a line of its own, above the line that starts at the offset."""
    first = int(document.text.startswith("\ufeff"))
    start = max(first, offset)
    marker = next(
        (m for m in ("//", "--") if document.text.startswith(m + " ", first)), document.format.comment_mark
    )
    return Edit(start, start, f"{marker} cfgls: {settings}{document.lines.newline}")


class _Rewriter:
    """The edits for one old rule and the new rules that follow it."""

    def __init__(self, style: Style, name: str, sources: Mapping[str, str]) -> None:
        self.style, self.name, self.sources = style, name, sources
        self.document, self.text, self.lines = style.document, style.document.text, style.document.lines
        self.statements = statements_of(self.document, name)

    def edits(self, alternatives: tuple[Alternative, ...] | None, followers: Rules) -> Iterator[Edit]:
        """`alternatives` is None where the rule itself stays as it is."""
        statements = self.statements
        replaced, fresh = ([], []) if alternatives is None else self._sort_out(alternatives)
        if not fresh and not followers:
            yield from (self.deletion(s, self.comments(s), self._stands_apart()) for s in replaced[:1])
            yield from (self.deletion(s, self.comments(s), False) for s in replaced[1:])
            return
        own: Rules = [(self.name, fresh)] if fresh else []
        # New rules come after all of this one's lines that stay.
        first = statements.index(replaced[0]) if replaced else 0
        last = next(s for s in reversed(statements[first:]) if s not in replaced[1:])
        spaced = self._stands_apart()
        like, joint = replaced or statements[:1], "\n\n" if spaced and not self._follows_a_rule() else "\n"
        if last.joints:
            joint = f"{self.text[slice(*last.joints[0])]} "
        above = [[], *map(self._above, replaced[1:])]
        # Comments go with their alternatives, or stay where they are if the rule has none left there.
        keeps_comments = bool(replaced and (own or last in replaced))
        comments = [
            comment
            for statement, spans in zip(replaced, above, strict=False)
            for comment in [
                *(Comment(self.text[a:b], statement.alternatives[0], None) for a, b in spans),
                *self.comments(statement),
            ]
            if keeps_comments
        ]
        texts = self.style.rules(own + followers, like, self.sources, comments)
        in_place = len(texts) if last in replaced else len(own) * keeps_comments
        if keeps_comments:
            yield self._replacement(replaced[0], joint.join(texts[:in_place]))
            yield from (
                self.deletion(s, [], False, spans) for s, spans in zip(replaced[1:], above[1:], strict=True)
            )
        else:
            yield from (self.deletion(statement, self.comments(statement), spaced) for statement in replaced)
        if texts[in_place:]:
            end = self._extent(last).end
            end += len(self._after(end)) * self._after(end).isspace()
            yield Edit(end, end, self._closed(joint + joint.join(texts[in_place:]), end))

    def _sort_out(self, alternatives: tuple[Alternative, ...]) -> tuple[list[Located], list[Alternative]]:
        """The statements that must go, and the alternatives that none of the others has."""
        wanted = Counter(alternatives)
        replaced = []
        for statement in self.statements:
            has = Counter(statement.alternatives)
            still_wanted = has and all(wanted[alternative] >= times for alternative, times in has.items())
            if still_wanted and not self.style.is_misleading(statement):
                wanted.subtract(has)
            else:
                replaced.append(statement)
        if alternatives and not +wanted and replaced[:1] == self.statements[:1]:
            # The rule keeps its place in the file, which may make it the start rule.
            return self.statements, list(alternatives)
        fresh = []
        for alternative in alternatives:
            if wanted[alternative] > 0:
                wanted[alternative] -= 1
                fresh.append(alternative)
        return replaced, fresh

    def _end_of_run(self, statement: Located) -> Located:
        """The last of the rule's statements that follow this one with no other rule between."""
        for later in self.statements[self.statements.index(statement) + 1 :]:
            if self.document.index(later.block) > self.document.index(statement.block) + 1:
                break
            statement = later
        return statement

    def _stands_apart(self) -> bool:
        """Whether blank lines part the rule from its neighbours."""
        lines = self.lines
        above = lines.line_of(self.statements[0].span.start) - 1
        below = lines.line_of(self._extent(self._end_of_run(self.statements[0])).end) + 1
        if below < len(lines.starts) and self.text[lines.start_of(below) :][:200].strip():
            return not lines.line(below).strip()
        return above >= 0 and not lines.line(above).strip()

    def _follows_a_rule(self) -> bool:
        """Whether another rule ends on the line above, so that this one at most ends a paragraph."""
        first = self.statements[0]
        above = self.document.blocks[max(0, self.document.index(first.block) - 1)]
        if above is first.block or not above.statements:
            return False
        end = Located(above, self.document.offset(above), len(above.statements) - 1).span.end
        return self.lines.line_of(first.span.start) - self.lines.line_of(end) == 1

    def _before(self, offset: int) -> str:
        return self.text[self.lines.start_of(self.lines.line_of(offset)) : offset]

    def _after(self, offset: int) -> str:
        return self.text[offset : self.lines.end_of(self.lines.line_of(offset))]

    def _extent(self, statement: Located) -> Span:
        """The statement with the comments that end its last line."""
        start, end = statement.span
        trivia = [
            Span(a, b).shifted(statement.offset) for kind, a, b in statement.tokens.trivia if kind != JOINT
        ]
        for span in trivia:
            between = self.text[end : span.start]
            if span.start >= end and not between.strip() and not NEWLINE.search(between):
                end = span.end
        return Span(start, end)

    def _above(self, statement: Located) -> list[Span]:
        """The comment lines between a statement and one of the same rule just before it."""
        block = self.document.blocks[self.document.index(statement.block) - 1]
        if len(statement.block.statements) > 1 or [s.name for s in block.statements] != [self.name]:
            return []
        previous = Located(block, self.document.offset(block), 0)
        end = self._extent(previous).end
        return [span for span in previous.comments() if span.start >= end]

    def comments(self, statement: Located) -> list[Comment]:
        start, end = self._extent(statement)
        spans = [statement.span_of(shape) for shape in statement.shape.alternatives]
        placed = list(zip(spans, statement.alternatives, strict=True))
        one_line = len(placed) > 1 and not NEWLINE.search(self.text, *statement.span)
        comments = []
        for span in statement.comments():
            if start <= span.start < end:
                before = self._before(span.start)
                if before.strip():
                    gap: str | None = before[len(before.rstrip()) :]
                    near = [] if one_line else [(s, a) for s, a in placed if s.start <= span.start][-1:]
                else:
                    gap, near = None, [(s, a) for s, a in placed if s.end >= span.end][:1]
                about, row = (near[0][1], self.lines.line_of(near[0][0].start)) if near else (None, None)
                comments.append(Comment(self.text[span.start : span.end], about, gap, row, len(before)))
        return comments

    def _replacement(self, statement: Located, text: str) -> Edit:
        start, end = self._extent(statement)
        before = self._before(start)
        # The printer writes a frame such as `$$` again, but not a rule's number.
        if not before.strip() or (self._opens_line(statement) and not text.startswith(self._head(statement))):
            start -= len(before)
        elif not text.startswith(self._head(statement)):
            text = "\n" + text
        return Edit(start, end, self._closed(text, end))

    def _head(self, statement: Located) -> str:
        return self.text[slice(*statement.name_span)]

    def _opens_line(self, statement: Located) -> bool:
        """Whether nothing but a frame, such as its number, stands before a statement on its line."""
        start = statement.span.start
        before = self._before(start)
        frames = [
            statement.block.text[a:b]
            for kind, a, b in statement.tokens.trivia
            if kind == FRAME and start - len(before) <= statement.offset + a < start
        ]
        return "".join(before.split()) == "".join("".join(frames).split())

    def _closed(self, text: str, end: int) -> str:
        """With a line break if what follows would otherwise run into it, as a stray line does after a bar."""
        holder = block_at(self.document, end)
        if holder and any(
            end == joint.start for joint in Located(holder, self.document.offset(holder), 0).joints
        ):
            return text
        following = block_at(self.document, self.document.offsets[bisect_left(self.document.offsets, end)])
        stray = following and following.is_stray
        return text + "\n" * bool(self._after(end).strip() or (stray and not self.style.epsilon))

    def deletion(
        self, statement: Located, comments: list[Comment], spaced: bool, above: Sequence[Span] = ()
    ) -> Edit:
        start, end = self._extent(statement)
        before, lines = self._before(start), self.lines
        if comments:
            indent = before if before.isspace() else ""
            return self._replacement(statement, "\n".join(indent + comment.text for comment in comments))
        if joints := statement.joints:
            return self._deletion_from_list(statement, joints)
        if not self._opens_line(statement) or self._after(end).strip():
            return Edit(start, end, "")
        first, below = lines.line_of(min([start, *(span.start for span in above)])), lines.line_of(end) + 1
        if below == len(lines.starts):
            return Edit(lines.end_of(first - 1) if first else 0, len(self.text), "")
        if spaced and first and not lines.line(first - 1).strip():
            first -= 1
        return Edit(lines.start_of(first), lines.start_of(below), "")

    def _deletion_from_list(self, statement: Located, joints: list[Span]) -> Edit:
        """With the comma before it. The first of the list goes with the comma after it."""
        start, end = statement.span
        if statement.number:
            return Edit(max(joint.start for joint in joints if joint.end <= start), end, "")
        return Edit(start, statement._replace(number=1).span.start, "")
