"""The upgrade, between small made-up releases whose numbers sort wrongly as text."""

import zipfile

import pytest

from littoral.errors import InputError
from littoral.project import origin, shipped, upgrade
from littoral.project.folder import Project
from littoral.project.shipped import BASE, COMMON, Base, read_base
from littoral.writing import atomic

NOTES = "data/a/notes.txt"
ABOUT = "format: 1\nname: n\ntitle: t\nauthors: a\nquestion: q\n"


def release(version, **files):
    """A release with the papers a and b. Any two releases differ in three lines of their notes."""
    config = {"config.yaml": "format: 1\npapers: {}\n"}
    parts = {COMMON: config | {".gitignore": f"build {version}\n"}}
    for paper in "ab":
        notes = "".join(f"{paper} {version} {line}\n" for line in range(3))
        parts[paper] = config | {
            f"data/{paper}/paper.yaml": ABOUT,
            f"data/{paper}/notes.txt": notes,
        }
    parts["a"] |= {f"data/a/{name.replace('_', '.')}": text for name, text in files.items()}
    return Base(version, parts)


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Install the last of some releases. It knows the bases of the others."""

    def installed(*releases):
        *earlier, today = releases
        for base in earlier:
            atomic.write(tmp_path / f"package/project/bases/{base.version}.zip", base.to_bytes())
        monkeypatch.setattr(shipped, "PACKAGE", tmp_path / "package")
        for module in (origin, upgrade):
            monkeypatch.setattr(module, "shipped", lambda: today.parts)
            monkeypatch.setattr(module, "released", shipped.released.__wrapped__)
        for module in (origin, upgrade, shipped):
            monkeypatch.setattr(module, "VERSION", today.version)

    return installed


@pytest.fixture
def root(tmp_path):
    return tmp_path / "project"


def give(root, base, *parts):
    """Write the files of these parts, or else all files and the base."""
    for part in parts or base.parts:
        for name, text in base.parts[part].items():
            atomic.write(root / name, text)
    if not parts:
        base.save(root)


def upgraded(root):
    """Upgrade the project, and return the folder of the notes."""
    upgrade.upgrade(Project(root, check=False))
    (folder,) = root.glob("build/upgrades/*")
    return folder


def test_versions_are_compared_as_numbers(install, root):
    releases = [release(version) for version in ("0.2.0", "0.9.0", "0.10.0", "0.10.1")]
    _, ninth, tenth, today = releases
    install(*releases)
    assert [base.version for base in origin.released()] == ["0.2.0", "0.9.0", "0.10.0"]
    give(root, tenth)
    give(root, ninth, "b")
    found = origin.origin(root, today)
    assert found == Base("0.9.0", tenth.parts | {"b": ninth.parts["b"]})
    assert "from littoral 0.9.0 to 0.10.1, which changed 3 of" in (
        (upgraded(root) / "notes.txt").read_text()
    )
    assert read_base(root / BASE) == today
    for older in (ninth, tenth):
        install(older)
        with pytest.raises(InputError, match=r"belongs to littoral 0\.10\.1"):
            upgrade.needs_upgrade(Project(root, check=False))


@pytest.mark.parametrize(
    ("lines", "has_base", "version"),
    [(2, True, "2.0.0"), (3, True, "1.0.0"), (1, False, "1.0.0"), (0, False, "2.0.0")],
)
def test_a_few_values_that_are_set_back_are_an_edit_and_more_are_the_old_release(
    install, root, lines, has_base, version
):
    old = release("1.0.0", values_txt="".join(f"old {n}\n" for n in range(lines)))
    today = release("2.0.0", values_txt="".join(f"new {n}\n" for n in range(lines)))
    install(old, today)
    give(root, today)
    (root / "data/a/values.txt").write_text(old.parts["a"]["data/a/values.txt"])
    (root / NOTES).unlink()
    if not has_base:
        (root / BASE).unlink()
    assert origin.origin(root, today).version == version


def test_each_kind_of_file_is_merged_in_its_own_way_and_all_versions_are_kept(install, root):
    versions = {
        # The base, the user's, the new release's, and the merged one.
        "t.csv": ("id,x,y\nr,1,1\n", "id,x,y\nr,2,1\n", "id,x,y\nr,1,3\n", "id,x,y\nr,2,3\n"),
        "k.yaml": ("{x: 1, y: 1}\n", "x: 2\ny: 1\n", "x: 1\ny: 3\n", "x: 2\ny: 3\n"),
        "n.txt": ("a=1\n#\n", "a=1\n#\na\n", "b=1\n#\n", "b=1\n#\na\n"),
        "n": ("a=1\n#\n", "a=1\n#\na\n", "b=1\n#\n", "b=1\n#\na\n"),
        "n.py": ("a=1\n#\n", "a=1\n#\na\n", "b=1\n#\n", "a=1\n#\na\n"),
    }
    old = release("1.0.0", **{name: base for name, (base, *_) in versions.items()})
    install(old, release("2.0.0", **{name: new for name, (_, _, new, _) in versions.items()}))
    give(root, old)
    for name, (_, edited, _, _) in versions.items():
        (root / "data/a" / name).write_text(edited)
    folder = upgraded(root)
    for name, (_, edited, new, merged) in versions.items():
        assert (root / "data/a" / name).read_text() == merged
        side, kept = ("ours", new) if merged == edited else ("yours", edited)
        assert [path.read_text() for path in folder.glob(f"*/data/a/{name}")] == [kept]
        assert (folder / side / "data/a" / name).exists()
    assert (folder / "notes.txt").read_text().split("\n  ")[1:4] == [
        "Your edits are kept in: data/a/k.yaml, data/a/n, data/a/n.txt, data/a/t.csv",
        "Where you and we changed the same thing:",
        "  data/a/n.py: your edits touch what we changed, so your file stays as it is",
    ]
    assert not upgrade.needs_upgrade(Project(root, check=False))


def test_a_file_of_the_users_stays_where_we_add_or_drop_one(install, root):
    old = release("1.0.0", dropped="old\n", removed="old\n")
    install(old, release("2.0.0", added="new\n", removed="new\n"))
    give(root, old)
    (root / "data/a/removed").unlink()
    for name in ("added", "dropped"):
        (root / "data/a" / name).write_text("mine\n")
    notes = (upgraded(root) / "notes.txt").read_text()
    for name in ("added", "dropped"):
        assert (root / "data/a" / name).read_text() == "mine\n"
        assert f"data/a/{name}: yours stays" in notes
    assert not (root / "data/a/removed").exists()


def test_an_edit_to_a_file_that_we_have_not_changed_is_no_collision(install, root):
    old = release("1.0.0", kept_lock="ours\n")
    old = Base("1.0.0", shipped.base_of(old.parts).parts)
    install(old, release("2.0.0", kept_lock="ours\n"))
    give(root, old)
    (root / "data/a/kept.lock").write_text("mine\n")
    assert "kept.lock" not in (upgraded(root) / "notes.txt").read_text()


@pytest.mark.parametrize("has_b", [True, False])
def test_a_paper_that_the_old_release_lacked_is_part_of_the_base_only_if_it_is_there(
    install, root, has_b
):
    old = release("1.0.0")
    del old.parts["b"]
    today = release("2.0.0")
    install(old, today)
    give(root, old, COMMON, "a")
    if has_b:
        give(root, today, "b")
    assert origin.origin(root, today).parts.get("b") == (today.parts["b"] if has_b else None)
    upgraded(root)
    assert read_base(root / BASE) == today


def test_a_key_that_the_user_removed_and_we_changed_is_named_only_in_paper_yaml(install, root):
    old = release("1.0.0", paper_yaml=f"{ABOUT}year: 1\n", other_yaml=f"{ABOUT}year: 1\n")
    install(old, release("2.0.0", paper_yaml=f"{ABOUT}year: 2\n", other_yaml=f"{ABOUT}year: 2\n"))
    give(root, old)
    for name in ("paper.yaml", "other.yaml"):
        (root / "data/a" / name).write_text(ABOUT)
    notes = (upgraded(root) / "notes.txt").read_text()
    assert "data/a/paper.yaml: key year: you removed it and we changed it" in notes
    assert "other.yaml" not in notes


def test_a_checkout_ships_no_stray_file_and_no_paper_of_its_own(tmp_path, monkeypatch):
    paper = "data/heip_1977"
    names = ["config.yaml", "data/own/paper.yaml", f"{paper}/paper.yaml"]
    for name in (*names, f"{paper}/.DS_Store", f"{paper}/folder/a"):
        atomic.write(tmp_path / name, "")
    monkeypatch.setattr(shipped, "HOME", tmp_path)
    parts = shipped.shipped()
    assert list(parts) == [COMMON, "heip_1977"]
    assert list(parts["heip_1977"]) == ["config.yaml", f"{paper}/paper.yaml"]


def test_a_paper_with_the_users_code_and_a_checkout_are_left_alone(install, root):
    old = release("1.0.0")
    install(old, release("2.0.0"))
    give(root, old)
    (root / "workflow/littoral").mkdir(parents=True)
    assert not upgrade.needs_upgrade(Project(root, check=False))
    (root / "workflow/littoral").rmdir()
    atomic.write(root / "papers/a/judge.py", "")
    notes = (upgraded(root) / "notes.txt").read_text()
    assert "a has your own code" in notes
    assert "b has your own code" not in notes
    assert (root / NOTES).read_text() == old.parts["a"][NOTES]
    assert origin.config_as_shipped(root, "a") == {"format": 1, "papers": {}}


@pytest.mark.parametrize(
    "members",
    [
        [],
        ["a/notes.txt"],
        ["_common/a", "a//notes.txt"],
        ["_common/a", "a/../b"],
        ["_common"],
        None,
    ],
)
def test_a_damaged_base_is_refused(tmp_path, members):
    path = tmp_path / "base.zip"
    path.write_text("no zip file")
    if members is not None:
        with zipfile.ZipFile(path, "w") as archive:
            for name in members:
                archive.writestr(name, "")
    with pytest.raises(InputError, match="the copy of the shipped files is damaged"):
        read_base(path)
