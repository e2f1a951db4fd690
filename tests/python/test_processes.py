"""Seeds, copies and other processes; and Gymnasium's own checks, where it is installed."""

import copy
import multiprocessing
import pickle
import unittest
import warnings

import numpy as np

import selsp
from support import DATA, TINY

try:
    import gymnasium
    from gymnasium.utils.env_checker import check_env
except ImportError:
    gymnasium = None

ID = "selsp/LotScheduling-v0"


def walk(line, steps=40):
    return [line.step(step // 5 % line.num_actions)[1] for step in range(steps)]


def walk_all(lines, steps=40):
    return np.array([lines.step(np.full(lines.num_envs, step // 5 % 3))[1]
                     for step in range(steps)])


def results(seed):
    own = {"idle": lambda setup, stock: None}
    return (selsp.compare(TINY, "base-stock", own=own, effort="quick", seed=seed),
            selsp.solve(TINY))


class Seeds(unittest.TestCase):
    def test_without_a_seed_each_environment_has_its_own_demand(self):
        first = selsp.Environment(TINY, render_mode=None)
        second = copy.deepcopy(first)
        first.reset()
        second.reset()
        self.assertNotEqual(walk(first), walk(second))

    def test_a_list_of_seeds_gives_the_single_environments(self):
        lines = selsp.VectorEnvironment(TINY, 2)
        lines.reset(seed=[7, np.int64(3)])
        line = selsp.Environment(TINY)
        line.reset(seed=3)
        self.assertEqual(walk_all(lines)[:, 1].tolist(), walk(line))
        with self.assertRaises(selsp.InputError):
            lines.reset(seed=[1, 2, 3])

    def test_copies_that_were_reset_apart_are_truncated_apart(self):
        lines = selsp.VectorEnvironment(TINY, 2, max_steps=3)
        lines.reset(seed=1)
        lines.step([1, 1])
        lines.reset(options={"reset_mask": np.array([False, True])})
        self.assertEqual([lines.step([1, 1])[3].tolist() for _ in range(4)],
                         [[False, False], [True, False], [False, True], [False, False]])


class Copies(unittest.TestCase):
    def test_a_copy_goes_on_as_its_original_does(self):
        for plant, steps in [(TINY, 17_000), (DATA / "plants" / "line-08.toml", 300)]:
            line = selsp.Environment(plant, cost_rate="running")
            line.reset(seed=5)
            walk(line, steps)
            twins = [copy.deepcopy(line), pickle.loads(pickle.dumps(line))]
            self.assertEqual([walk(twin) for twin in twins], [walk(line)] * 2)

    def test_results_come_back_from_another_process(self):
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            [(ranking, solution)] = pool.map(results, [2])
        here = results(2)
        self.assertEqual((ranking, solution), here)
        self.assertEqual(str(ranking), str(copy.deepcopy(here[0])))
        self.assertEqual(ranking.policy("base-stock").info, here[0].policy("base-stock").info)
        np.testing.assert_array_equal(solution.policy.values(), here[1].policy.values())


@unittest.skipUnless(gymnasium, "Gymnasium is not installed")
class WithGymnasium(unittest.TestCase):
    def test_its_checker_has_no_complaint(self):
        for name in ["tiny-two", "backorders", "line-09", "periods-05-wide-30"]:
            with self.subTest(name), warnings.catch_warnings():
                line = gymnasium.make(ID, plant=DATA / "plants" / f"{name}.toml")
                warnings.simplefilter("error")
                check_env(line.unwrapped)

    def test_every_way_to_vectorise_gives_different_copies(self):
        wrappers = gymnasium.wrappers.vector
        for mode in ["sync", "async", "vector_entry_point"]:
            lines = gymnasium.make_vec(ID, 2, vectorization_mode=mode, plant=TINY, max_steps=39)
            lines = wrappers.DictInfoToList(wrappers.NormalizeObservation(
                wrappers.RecordEpisodeStatistics(lines)))
            lines.reset()
            rewards = walk_all(lines, 38)
            *_, truncated, infos = lines.step(lines.action_space.sample())
            lines.close()
            self.assertNotEqual(rewards[:, 0].tolist(), rewards[:, 1].tolist())
            self.assertTrue(truncated.all())
            self.assertEqual(infos[1]["episode"]["l"], 39)
