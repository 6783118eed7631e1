/* The libgo functions that gccgo calls; see runtime.def in its source.
   SPDX-License-Identifier: GPL-3.0-or-later

   Two kinds pin their caller. After entersyscall a goroutine has no P, which
   libregion needs. And recover works only if nothing follows the deferred call
   in the thunk that calls setdeferretaddr. */
#include "model.h"

// clang-format off
const struct model libgo_models[] = {
  {"runtime.checkMakeSlice", "...", RESULT_NONE, MODEL_GO, NULL},
  {"runtime.cmpstring", "..", RESULT_NONE, MODEL_GO, NULL},
  {"runtime.concatstrings", "o..", RESULT_NEW, MODEL_GO, "rbmm_go_ConcatStrings"},
  {"runtime.decoderune", "..", RESULT_NONE, MODEL_GO, NULL},
  {"runtime.efaceeq", "..", RESULT_NONE, MODEL_GO, NULL},
  {"runtime.efacevaleq", "...", RESULT_NONE, MODEL_GO, NULL},
  {"runtime.entersyscall", "", RESULT_NONE, MODEL_GO | MODEL_PINS, NULL},
  {"runtime.entersyscallblock", "", RESULT_NONE, MODEL_GO | MODEL_PINS, NULL},
  {"runtime.eqtype", "..", RESULT_NONE, MODEL_GO, NULL},
  {"runtime.gcWriteBarrier", "dv", RESULT_NONE, MODEL_GO | MODEL_BARRIER, NULL},
  {"runtime.goPanicIndex", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicIndexU", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicSlice3Acap", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicSlice3AcapU", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicSlice3Alen", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicSlice3AlenU", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicSlice3B", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicSlice3BU", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicSlice3C", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicSlice3CU", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicSliceAcap", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicSliceAcapU", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicSliceAlen", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicSliceAlenU", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicSliceB", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.goPanicSliceBU", "..", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.growslice", "to..n", RESULT_NEW, MODEL_GO, "rbmm_go_GrowSlice"},
  {"runtime.ifaceefaceeq", "..", RESULT_NONE, MODEL_GO, NULL},
  {"runtime.ifaceeq", "..", RESULT_NONE, MODEL_GO, NULL},
  {"runtime.ifacevaleq", "...", RESULT_NONE, MODEL_GO, NULL},
  {"runtime.intstring", "o.", RESULT_NEW, MODEL_GO, NULL},
  {"runtime.makeslice", "t.n", RESULT_NEW, MODEL_GO, "rbmm_go_MakeSlice"},
  {"runtime.memclrHasPointers", "dn", RESULT_NONE, MODEL_GO, NULL},
  {"runtime.memequal", "...", RESULT_NONE, MODEL_GO, NULL},
  {"runtime.newobject", "t", RESULT_NEW, MODEL_GO | MODEL_BUMPS, "rbmm_go_AllocFromRegion"},
  {"runtime.panicdivide", "", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.panicdottype", "GGG", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.panicmakeslicecap", "", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.panicmakeslicelen", "", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.panicmem", "", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.panicshift", "", RESULT_NONE, MODEL_GO | MODEL_FATAL, NULL},
  {"runtime.printstring", ".", RESULT_NONE, MODEL_GO, NULL},
  {"runtime.setdeferretaddr", ".", RESULT_NONE, MODEL_GO | MODEL_PINS, NULL},
  {"runtime.slicebytetostring", "o..", RESULT_NEW, MODEL_GO, "rbmm_go_SliceByteToString"},
  {"runtime.slicerunetostring", "o.", RESULT_NEW, MODEL_GO, NULL},
  {"runtime.stringtoslicebyte", "o.", RESULT_NEW, MODEL_GO, "rbmm_go_StringToSliceByte"},
  {"runtime.stringtoslicerune", "o.", RESULT_NEW, MODEL_GO, NULL},
  {"runtime.typedmemmove", "tds", RESULT_NONE, MODEL_GO | MODEL_BARRIER, NULL},
  {"runtime.typedslicecopy", "td.sn", RESULT_NONE, MODEL_GO, NULL},
  {"syscall.Cgocall", "", RESULT_NONE, MODEL_GO | MODEL_PINS, NULL},
  {"syscall.Entersyscall", "", RESULT_NONE, MODEL_GO | MODEL_PINS, NULL},
};
// clang-format on

const size_t libgo_model_count = sizeof libgo_models / sizeof *libgo_models;
