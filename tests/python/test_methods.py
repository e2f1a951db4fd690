import os
import pickle
import signal
import tempfile
import threading
import unittest
from pathlib import Path

import numpy as np
import pandas

import selsp
from support import DATA, TINY, command


class SameAsTheCommand(unittest.TestCase):
    def test_compare(self):
        ranking = selsp.compare(TINY, ["optimal", "can-order"], effort="quick", seed=7)
        self.assertEqual(ranking, command("compare", TINY, "--policies=optimal,can-order",
                                          "--effort=quick", "--seed=7"))
        frame = pandas.DataFrame(ranking.records())
        self.assertEqual(list(frame["name"]), ["optimal", "can-order"])
        self.assertEqual(frame["gap"].dtype, np.float64)

    def test_solve_bound_search_and_train(self):
        self.assertEqual(selsp.solve(TINY), command("solve", TINY))
        self.assertEqual(selsp.bound(TINY), command("bound", TINY))
        self.assertEqual(selsp.search(TINY, "BSP1", effort="quick", threads=1),
                         command("search", TINY, "--policy=base-stock", "--effort=quick"))
        self.assertEqual(selsp.train(TINY, "avi-pairwise", effort="quick", steps=1e5, bins=5),
                         command("train", TINY, "--policy=avi-pairwise", "--effort=quick",
                                 "--steps=1e5", "--bins=5"))

    def test_saved_files_serve_both(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "values.selsp"
            selsp.train(TINY, "avi-pairwise", effort="quick", steps=50_000).policy.save(path)
            self.assertEqual(selsp.evaluate(TINY, path, effort="quick"),
                             command("evaluate", TINY, path, "--effort=quick"))
            self.assertEqual(selsp.load_policy(path).next(TINY, {"A": 3, "B": 0}, "A"),
                             command("next", TINY, path, "--stock=A=3,B=0", "--setup=A"))
            self.assertEqual(selsp.load_policy(path).plan(TINY, [3, 0], 5, start="2025-03-03"),
                             command("plan", TINY, path, "--stock=A=3,B=0", "--days=5",
                                     "--start=2025-03-03"))
            resumed = selsp.train(TINY, resume=path, effort="quick", steps=80_000)
        whole = selsp.train(TINY, "avi-pairwise", effort="quick", steps=80_000)
        np.testing.assert_array_equal(resumed.policy.values(), whole.policy.values())


class Plants(unittest.TestCase):
    def test_from_records_tables_and_pickles(self):
        plant = selsp.Plant([{"name": 'é"\n', "demand_mean": np.int64(5), "unit_time": "48 min",
                              "setup_time": 1, "holding_cost": 1, "lost_sale_cost": 9}],
                            hours_per_day=8)
        self.assertAlmostEqual(plant.load, 0.5)
        self.assertEqual(pickle.loads(pickle.dumps(plant)).products, plant.products)
        line = selsp.Plant(DATA / "tutorial/products.csv", history=DATA / "tutorial/orders.csv",
                           hours_per_day=16)
        self.assertEqual(line.names, ["Cola", "Lemonade", "Tonic"])

    def test_errors_are_exceptions(self):
        with self.assertRaisesRegex(selsp.InputError, "did you mean 'holding_cost'"):
            selsp.Plant([{"name": "A", "holdng_cost": 1}])
        with self.assertRaisesRegex(ValueError, "did you mean 'effort'"):
            selsp.compare(TINY, efort="quick")
        with self.assertRaises(selsp.TooLargeError):
            selsp.solve(selsp.design_plant(5, products=10))


class FunctionsAsPolicies(unittest.TestCase):
    def test_the_optimal_table_as_a_function_costs_the_optimum(self):
        solution = selsp.solve(TINY)
        table = solution.policy.actions(TINY)
        self.assertEqual(table.shape, solution.policy.values().shape)

        def look_up(setup, stock):
            action = table[(0 if setup is None else setup + 1, *stock.astype(int))]
            return None if action == 0 else action - 1

        self.assertAlmostEqual(selsp.evaluate(TINY, look_up, exact=True).cost, solution.cost, 4)
        ranking = selsp.compare(TINY, ["common-cycle"], own={"mine": look_up}, effort="quick")
        self.assertEqual(ranking.records()[0]["name"], "mine")
        self.assertLess(ranking.records()[0]["gap"], 1e-5)

    def test_a_function_runs_in_a_study(self):
        def emptiest(setup, stock):
            return None if min(stock) > 3 else (int(np.argmin(stock)), 9)

        with tempfile.TemporaryDirectory() as folder:
            spec, out = Path(folder, "spec.toml"), Path(folder, "out")
            spec.write_text(f'effort = "quick"\n[[plants]]\nfiles = ["{TINY}"]\n'
                            '[[methods]]\nnames = ["emptiest", "common-cycle"]\n')
            self.assertEqual(selsp.study(spec, out, own={"emptiest": emptiest}).failed, 0)
            costs = pandas.read_csv(out / "results.csv").set_index("method")["cost"]
        alone = selsp.evaluate(TINY, emptiest)
        self.assertAlmostEqual(costs["emptiest"], alone.cost, delta=0.02 * alone.cost)

    def test_a_function_s_faults_reach_the_caller(self):
        with self.assertRaises(ZeroDivisionError):
            selsp.evaluate(TINY, lambda setup, stock: 1 // 0)
        with self.assertRaisesRegex(selsp.InputError, "no product"):
            selsp.evaluate(TINY, lambda setup, stock: "C")
        with self.assertRaisesRegex(selsp.InputError, "without a level"):
            selsp.evaluate(TINY, lambda setup, stock: ("A", 4), exact=True)

    def test_ctrl_c_stops_a_long_call(self):
        # The timer's thread can only run if the call has released the interpreter lock.
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
        with self.assertRaises(KeyboardInterrupt):
            selsp.train(TINY, "avi-pairwise", steps=10 ** 13)


class Environments(unittest.TestCase):
    def test_the_optimal_agent_earns_minus_the_optimum(self):
        solution = selsp.solve(TINY)
        table = solution.policy.actions(TINY)
        lines = selsp.VectorEnvironment(TINY, 64)
        observations, info = lines.reset(seed=3)
        reward = time = 0
        for step in range(6000):
            actions = table[tuple(observations.astype(int).T)]
            self.assertTrue(info["action_mask"][np.arange(64), actions].all())
            observations, rewards, _, _, info = lines.step(actions)
            if step >= 200:
                reward, time = reward + rewards, time + info["sojourn_time"]
        rates = -reward / time
        self.assertAlmostEqual(rates.mean(), solution.cost, delta=4 * rates.std() / 8)
        score = lines.score(lambda seen: table[tuple(seen.astype(int))], effort="quick")
        self.assertLess(score["gap"], 1e-5)

    def test_every_plant_has_an_environment_whose_costs_are_its_scores(self):
        for name, by in [("line-08", None), ("line-10", "strides"), ("line-09", None),
                         ("periods-05-wide-30", "epochs")]:
            lines = selsp.VectorEnvironment(DATA / "plants" / f"{name}.toml", 16, by=by)
            count = len(lines.caps)
            sizes = (lines.num_actions - 1) // count

            def agent(seen):
                fill = seen[1:1 + count] / lines.caps
                product = int(seen[0]) - 1
                if sizes > 1 or product < 0 or fill[product] > 0.5:
                    product = int(fill.argmin())
                    if fill[product] > 0.25:
                        return 0
                return 1 + product * sizes + sizes // 2

            observations, _ = lines.reset(seed=1)
            cost = time = shortages = 0
            for step in range(3000):
                observations, rewards, _, _, info = lines.step([agent(row) for row in observations])
                if step >= 500:
                    cost, time = cost - rewards, time + info["sojourn_time"]
                    shortages += info["shortages"].sum()
            score = lines.score(agent, reference="none", replications=8, scoring_orders=3000)
            with self.subTest(name):
                self.assertEqual(shortages > 0, name.startswith("line"))
                self.assertAlmostEqual(cost.sum() / time.sum(), score["cost"],
                                       delta=2 * score["half_width"] + (cost / time).std())

    def test_the_reward_can_be_relative_to_a_cost_rate(self):
        def rewards(cost_rate):
            line = selsp.Environment(TINY, cost_rate=cost_rate)
            line.reset(seed=1)
            steps = [line.step(step // 9 % 3) for step in range(20_000)]
            return (np.array([step[1] for step in steps]),
                    np.array([step[4]["sojourn_time"] for step in steps]), line.cost_rate)

        plain, times, _ = rewards(0)
        np.testing.assert_allclose(rewards(7.5)[0], plain + 7.5 * times, atol=1e-9)
        running, _, rate = rewards("running")
        self.assertAlmostEqual(rate / (-plain.sum() / times.sum()), 1, delta=0.01)
        self.assertLess(abs(running.mean()), 0.03 * abs(plain.mean()))
        with self.assertRaises(selsp.InputError):
            selsp.Environment(TINY, cost_rate="best")

    def test_an_agent_that_draws_its_actions_is_scored_as_such(self):
        table = selsp.solve(TINY).policy.actions(TINY)
        random = np.random.default_rng(1)

        def agent(seen):
            return random.integers(3) if random.random() < 0.1 else table[tuple(seen.astype(int))]

        lines = selsp.VectorEnvironment(TINY, 16)
        observations, _ = lines.reset(seed=1)
        cost = time = 0
        for _ in range(6000):
            observations, rewards, _, _, info = lines.step([agent(row) for row in observations])
            cost, time = cost - rewards, time + info["sojourn_time"]
        score = lines.score(agent, scoring_orders=5000)
        self.assertAlmostEqual(score["cost"] / (cost.sum() / time.sum()), 1, delta=0.04)
        self.assertGreater(score["gap"], 0.1)

    def test_a_seed_repeats_and_an_episode_is_truncated(self):
        def run(seed):
            line = selsp.Environment(TINY, max_steps=30)
            line.reset(seed=seed)
            return [line.step(step % 3)[1:4] for step in range(30)]

        self.assertEqual(run(1), run(1))
        self.assertNotEqual(run(1), run(2))
        self.assertEqual([truncated for _, _, truncated in run(1)], [False] * 29 + [True])
        with self.assertRaises(selsp.InputError):
            selsp.Environment(TINY).step(3)
