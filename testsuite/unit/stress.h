#ifndef RBMM_TESTS_STRESS_H
#define RBMM_TESTS_STRESS_H

/* Runs THREADS threads, each making STEPS random operations on regions of its
   own and on shared ones. Returns how many blocks were found damaged. */
int stress(unsigned long seed, int threads, int steps);

#endif
